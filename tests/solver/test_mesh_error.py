"""The normal mesh against the fine one, and against a published test."""

from pathlib import Path

import pytest

from benchmarks.random_joints import random_joint
from endplate.connection.reader import joint_from_mapping, read_joint
from endplate.fe_models.solve import solve
from endplate.postprocess.quantities.moments import named_moments

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_wheeler_test_12_on_two_meshes():
    """Wheeler et al. (1997): the bolts broke at 69.0 kNm."""
    joint = read_joint(EXAMPLES / "hollow_section.toml")
    normal, fine = (solve(joint, mesh) for mesh in ("normal", "fine"))
    assert normal.failure_mode == fine.failure_mode == "bolt"
    first, second = (named_moments(it, joint.bolts.yield_load) for it in (normal, fine))
    assert first.ultimate == pytest.approx(69.0e6, rel=0.05)
    assert first.ultimate == pytest.approx(second.ultimate, rel=0.02)
    for name in ("knee", "plastic_strain", "bolt_yield"):
        assert getattr(first, name) == pytest.approx(getattr(second, name), rel=0.05)


@pytest.mark.parametrize(
    "seed", [1026, 1035, 1022], ids=["beam hinge", "head beside a weld", "no fillets"]
)
def test_features_that_need_more_cells_agree_with_the_fine_mesh(seed):
    joint = joint_from_mapping(random_joint(seed))
    normal, fine = (
        named_moments(solve(joint, mesh), joint.bolts.yield_load) for mesh in ("normal", "fine")
    )
    assert normal.ultimate == pytest.approx(fine.ultimate, rel=0.02)
    for name in ("knee", "plastic_strain"):
        assert getattr(normal, name) == pytest.approx(getattr(fine, name), rel=0.05)
