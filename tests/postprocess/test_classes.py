"""The classes of EN 1993-1-8, 5.2, as they are read from an FE curve."""

import pytest

from endplate.postprocess.quantities.framing import framing
from endplate.postprocess.quantities.moments import NamedMoments


@pytest.mark.parametrize(
    ("knee", "ultimate", "expected"),
    [(0.2, 0.4, "nominally pinned"), (0.9, 1.2, "partial-strength"), (1.01, 1.2, "full-strength")],
)
def test_the_strength_class_comes_from_the_knee(sample, knee, ultimate, expected):
    """5.2.3: pinned up to a quarter of the beam's plastic moment, and full from the whole."""
    plastic = sample.joint.beam.plastic_moment
    moments = NamedMoments(knee * plastic, None, None, ultimate * plastic, 1e9)
    assert framing(sample.joint, 4000, sample.solution, moments).class_by_strength == expected


def test_a_curve_with_no_knee_or_stiffness_has_no_class(sample):
    found = framing(sample.joint, 4000, sample.solution, NamedMoments(None, None, None, 5e7, None))
    assert (found.class_by_strength, found.class_braced, found.class_unbraced) == (None,) * 3
