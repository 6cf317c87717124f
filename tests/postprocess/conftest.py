from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from endplate.fe_models.solution import Fields
from endplate.postprocess.files.read_result import load_result


@pytest.fixture(scope="session")
def sample_file() -> Path:
    """Written by version 0.1.0. Never regenerate it: users have files like it."""
    return Path(__file__).with_name("format_1_result.json")


@pytest.fixture(scope="session")
def sample(sample_file):
    return load_result(sample_file)


@pytest.fixture(scope="session")
def brick(sample):
    """The sample with a one-brick mesh, 1 x 2 x 3 mm, stretched 1% along x each step."""
    corners = np.array([[x, y, z] for z in (0, 3) for x, y in ((0, 0), (1, 0), (1, 2), (0, 2))])
    edges = [0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7]
    points = np.vstack([corners, corners[edges].reshape(12, 2, 3).mean(axis=1)])
    steps = np.arange(len(sample.solution.moment))
    stretch = (0.01 * steps[:, None, None] * points * [1, 0, 0]).astype(np.float32)
    scalars = (stretch[..., 0] * factor for factor in (1, 2, 3))
    fields = Fields(points, np.arange(20)[None], np.zeros(1, int), stretch, *scalars)
    return replace(sample, solution=replace(sample.solution, fields=fields))
