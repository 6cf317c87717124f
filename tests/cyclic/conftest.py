"""One small joint is cycled once, and the tests share the result."""

from pathlib import Path

import pytest

import endplate


@pytest.fixture(scope="session")
def joint_file() -> Path:
    return Path(__file__).with_name("joint.toml")


@pytest.fixture(scope="session")
def cycled(joint_file, tmp_path_factory):
    out = tmp_path_factory.mktemp("cycled")
    return endplate.verify(joint_file, out, mesh="coarse", span="4 m")
