from dataclasses import replace

import numpy as np
import pytest

from endplate.postprocess.figures import charts
from endplate.postprocess.quantities.moments import NamedMoments

SPAN = 4000.0


def on_a_span(sample, stiffness_ratio, plateau=40e6, last_rotation=0.1):
    """An elastic, perfectly plastic joint whose stiffness is a multiple of the beam's EI / L."""
    beam = sample.joint.beam
    stiffness = stiffness_ratio * beam.steel.E * beam.second_moment / SPAN
    rotation = np.array([0, plateau / stiffness, last_rotation])
    return replace(
        sample,
        joint=replace(sample.joint, span=SPAN),
        solution=replace(
            sample.solution, deformation=rotation, load=np.array([0, plateau, plateau])
        ),
        moments=NamedMoments(plateau, None, None, plateau, stiffness),
    )


def test_a_stiff_joint_is_rigid_up_to_its_plateau(sample):
    result = on_a_span(sample, 20)
    framing = result.framing
    # Closed form: at the limit the joint has a tenth of the simple span's rotation, M_F L / 2 EI,
    # and so nine tenths of the fixed-end moment.
    simple = 40e6 / 0.9 / (2 * framing.beam_stiffness)
    assert framing.type_1_limit == pytest.approx((simple / 10, 40e6))
    # EN 1993-1-8, 5.2.2.5: rigid from 8 EI / L if braced, and from 25 if not.
    assert (framing.class_braced, framing.class_unbraced) == ("rigid", "semi-rigid")
    drawn = {line.get_label(): line for line in charts.beam_line(result).axes[0].lines}
    ends = drawn["limiting beam line"].get_xydata().ravel()
    assert ends == pytest.approx([0, 40 / 0.9, 1000 * simple, 0])


def test_a_flexible_joint_has_a_null_limit_and_a_reason(sample):
    framing = on_a_span(sample, 5).framing
    assert framing.type_1_limit is None and "too flexible" in framing.note


def test_a_curve_that_ends_early_gives_no_limit(sample):
    framing = on_a_span(sample, 1000, last_rotation=1e-4).framing
    assert framing.type_1_limit is None and "ends before" in framing.note
