"""The renderer of the report's pictures, on shapes whose image is known."""

import numpy as np
import pytest
from PIL import ImageColor

from endplate.postprocess.view3d import raster

COLOURS = "#ff0000", "#00ff00", "#0000ff", "#ffff00"
RED, GREEN, BLUE, YELLOW = map(ImageColor.getrgb, COLOURS)
FRAME = np.array([(0.0, 0.0), (100.0, 100.0)])
# Anticlockwise as seen, with y downwards. Their first sides, which are inked, are on the border.
SQUARE = np.array(
    [[(0, 0, 0), (0, 100, 0), (100, 100, 0)], [(100, 100, 0), (100, 0, 0), (0, 0, 0)]], float
)


def image(corners, levels, lit=False):
    return raster.draw(
        corners, np.broadcast_to(levels, corners.shape[:2]), COLOURS, FRAME, 100, lit
    )


def test_a_linear_field_gives_equal_bands_and_the_last_colour_covers_all_above():
    drawn = image(SQUARE, SQUARE[..., 0] / 80)
    row = [drawn.getpixel((x, 37)) for x in range(1, 99)]
    assert row == [RED] * 19 + [GREEN] * 20 + [BLUE] * 20 + [YELLOW] * 39


@pytest.mark.parametrize("order", [1, -1])
def test_crossing_faces_hide_each_other_where_each_is_nearer(order):
    tilted = SQUARE.copy()
    tilted[..., 2] = tilted[..., 0] - 50
    levels = np.array([[0.1], [0.1], [0.6], [0.6]])
    drawn = image(np.vstack([SQUARE, tilted])[::order], levels[::order])
    assert [drawn.getpixel((x, 20)) for x in (48, 51)] == [RED, BLUE]


def test_only_lines_in_sight_are_inked():
    small = SQUARE / 2 + (25, 25, 0)
    behind, before = (image(np.vstack([SQUARE, small + np.array([0, 0, z])]), 0) for z in (-9, 9))
    assert behind.getpixel((25, 50)) == RED != before.getpixel((25, 50))


def test_faces_turned_away_or_edge_on_are_not_drawn():
    assert image(SQUARE[:, ::-1], 0, lit=True).getcolors() == [(10_000, (255, 255, 255))]
    assert image(SQUARE[..., ::-1], 0, lit=True).getcolors() == [(10_000, (255, 255, 255))]


def test_the_camera_keeps_the_joint_right_handed():
    seen = raster.Camera((0.0, 0.0, 2.0), (0.0, -1.0, 0.0)).project(np.eye(3))
    assert seen == pytest.approx(np.diag([-1, 1, 1]))
