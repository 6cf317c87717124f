import tomllib
from pathlib import Path

import pytest

import endplate

STUDY = Path(__file__).parents[2] / "examples" / "studies" / "access_holes"


def test_flange_strain_is_beam_theory_while_elastic():
    joint = tomllib.loads((STUDY / "joint.toml").read_text())
    joint["beam"]["root_radius"] = 0  # as in the mesh
    result = endplate.verify(joint, mesh="coarse")
    beam, solution = result.joint.beam, result.solution
    # Closed form, at the flange's mid-thickness. The plate adds a little at the web.
    lever = (beam.depth - beam.flange_thickness) / 2
    expected = solution.moment[2] * lever / (beam.steel.E * beam.second_moment)
    assert solution.flange_strain[2] == pytest.approx(expected, rel=0.1)
