"""A depth-buffer renderer for banded fields in parallel projection.

Loading VTK and starting OpenGL in software take several times as long as these few array
operations, and can fail on a machine with no graphics libraries.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor

from endplate.fe_models.solution import Floats, Ints

Direction = tuple[float, float, float]

INK = "#16222e"
_SAMPLES = 2  # along each side of a pixel
_SHADES = 128
_BRIGHTEST = 1.15
_BATCH = 100_000  # samples at a time, which stay in the cache
# VTK's light kit, so that a still looks like the viewer: elevation, azimuth and intensity.
_LIGHTS = np.array([(50, 10, 0.75), (-75, -10, 0.25), (0, 0, 0.25), (0, 110, 0.2), (0, -110, 0.2)])
AMBIENT, DIFFUSE = 0.42, 0.68
# A sample is one integer, with its depth above its colour, so that the largest is the one seen.
_COLOUR_BITS = 12
_DEPTHS = 2**18
_Samples = NDArray[np.int32]


@dataclass(frozen=True)
class Camera:
    towards: Direction  # from the body to the camera
    up: Direction

    def project(self, points: Floats) -> Floats:
        """To the right, downwards, and towards the camera."""
        towards = np.array(self.towards) / np.linalg.norm(self.towards)
        right = np.cross(self.up, towards)
        right /= np.linalg.norm(right)
        return points @ np.column_stack([right, np.cross(right, towards), towards])


def draw(
    corners: Floats,
    levels: Floats,
    colours: Sequence[str],
    frame: Floats,
    pixels: int,
    lit: bool,
) -> Image.Image:
    """Draw the triangles that face the camera, with a line along the first side of each.

    Args:
        corners: [triangle, corner, axis] from `Camera.project`, anticlockwise from outside.
        levels: [triangle, corner]. The colours share the range from 0 to 1 equally.
        frame: The image's top left and bottom right, as projected.
        pixels: Along the image's longer side.
        lit: Without light, the colours are exactly those given.
    """
    extent = frame[1] - frame[0]
    size = _SAMPLES * np.maximum(np.round(pixels * extent / extent.max()), 1).astype(int)
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 1] - corners[:, 0])
    lengths = np.linalg.norm(normals, axis=1)
    facing = normals[:, 2] > 1e-6 * lengths
    corners, normals = corners[facing], normals[facing] / lengths[facing, None]
    # Samples lie at whole numbers.
    places = (corners[..., :2] - frame[0]) * size / extent - 0.5
    depths = corners[..., 2] - corners[..., 2].min(initial=0)
    per_depth = _DEPTHS / max(depths.max(initial=0), extent.max())
    values = np.stack([1 + per_depth * depths, len(colours) * levels[facing]], axis=-1)
    slopes = np.linalg.solve(places[:, 1:] - places[:, :1], values[:, 1:] - values[:, :1])
    shades = _shades(normals) if lit else np.zeros(len(corners), np.int64)
    samples = _fill(places, values, slopes, shades, len(colours), size)

    sample = per_depth * extent[0] / size[0]  # its width, as a depth
    slack = np.minimum(np.abs(slopes[..., 0]).sum(axis=1) + 2 * sample, 12 * sample)
    lines = _seen_lines(places[:, :2], values[:, :2, 0] + slack[:, None], samples, size)
    samples &= 2**_COLOUR_BITS - 1
    painted = _palette(colours, lit).take(samples, axis=0)
    opacity = 0.9 if lit else 0.28
    painted[lines] = (1 - opacity) * painted[lines] + opacity * np.array(_rgba(INK))
    image = Image.frombuffer("RGBX", (size[0], size[1]), painted, "raw", "RGBX", 0, 1)
    return image.reduce(_SAMPLES).convert("RGB")


def _fill(
    places: Floats, values: Floats, slopes: Floats, shades: Ints, bands: int, size: Ints
) -> _Samples:
    """The nearest sample at each place, or 0. A span is one row of one triangle."""
    by_height = np.take_along_axis(places, places[..., 1].argsort(axis=1)[..., None], axis=1)
    top, bottom = np.ceil(by_height[:, ::2, 1]).clip(0, size[1]).astype(int).T
    triangle, below = _count_off(bottom - top)
    y = top[triangle] + below
    high, middle, low = by_height[triangle].transpose(1, 2, 0)

    def crossing(a: Floats, b: Floats) -> Floats:
        return a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])

    upper = y < middle[1]
    sides = (
        crossing(high, low),
        crossing(np.where(upper, high, middle), np.where(upper, middle, low)),
    )
    left, right = np.ceil([np.minimum(*sides), np.maximum(*sides)]).clip(0, size[0]).astype(int)
    offsets = np.column_stack([left, y]) - places[triangle, 0]
    starts = values[triangle, 0] + np.einsum("sa,sav->sv", offsets, slopes[triangle])
    starts, steps = starts.T.astype(np.float32), slopes[triangle, 0].T.astype(np.float32)
    first, widths = y * size[0] + left, right - left
    first_colour = (1 + bands * shades[triangle]).astype(np.int32)

    samples = np.zeros(size.prod(), np.int32)
    cuts = np.searchsorted(widths.cumsum(), np.arange(_BATCH, widths.sum(), _BATCH))
    for spans in map(slice, [0, *cuts], [*cuts, None]):
        counts = widths[spans]
        along = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
        across = along.astype(np.float32)
        depth, band = (
            start[spans].repeat(counts) + step[spans].repeat(counts) * across
            for start, step in zip(starts, steps, strict=True)
        )
        colour = band.clip(0, bands - 1).astype(np.int32) + first_colour[spans].repeat(counts)
        found = depth.astype(np.int32) << _COLOUR_BITS | colour
        np.maximum.at(samples, first[spans].repeat(counts) + along, found)
    return samples


def _seen_lines(ends: Floats, depths: Floats, samples: _Samples, size: Ints) -> Ints:
    """The samples on these lines that nothing hides."""
    lengths = np.ceil(np.abs(ends[:, 1] - ends[:, 0]).max(axis=1)).astype(int) + 1
    line, along = _count_off(lengths + 1)
    start, end = np.dstack([ends, depths]).transpose(1, 2, 0)
    x, y, depth = start[:, line] + (end - start)[:, line] * (along / lengths[line])
    # The small shift keeps a line midway between two samples from wavering between them.
    x, y = (np.rint(it + 0.01).clip(0, n - 1).astype(int) for it, n in ((x, size[0]), (y, size[1])))
    place = y * size[0] + x
    return place[depth >= samples[place] >> _COLOUR_BITS]


def _count_off(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes, each member's group and its place in it."""
    group = np.arange(len(counts)).repeat(counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]


def _shades(normals: Floats) -> Ints:
    up, across = np.radians(_LIGHTS[:, :2]).T
    lights = np.array([np.cos(up) * np.sin(across), -np.sin(up), np.cos(up) * np.cos(across)])
    brightness = AMBIENT + DIFFUSE * np.maximum(normals @ lights, 0) @ _LIGHTS[:, 2]
    return np.rint(np.interp(brightness, (AMBIENT, _BRIGHTEST), (0, _SHADES - 1))).astype(np.int64)


def _palette(colours: Sequence[str], lit: bool) -> np.ndarray:
    """White, and then every colour in each shade."""
    brightness = np.linspace(AMBIENT, _BRIGHTEST, _SHADES) if lit else np.ones(1)
    shaded = np.multiply.outer(brightness, [_rgba(colour) for colour in colours]).reshape(-1, 4)
    return np.vstack([_rgba("white"), shaded]).round().clip(0, 255).astype(np.uint8)


def _rgba(colour: str) -> tuple[int, ...]:
    return (*ImageColor.getrgb(colour), 255)
