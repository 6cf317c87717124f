"""Joints on a column, against closed forms and the rigid base."""

import numpy as np
import pytest

from endplate.fe_models.solve import solve


def test_very_stiff_column_gives_the_rigid_base_answer(splice):
    column = {"kind": "column", "shape": "I", "depth": 400, "width": 200, "fy": 2000, "fu": 2100}
    column |= {"flange_thickness": 60, "web_thickness": 36, "stiffener_thickness": 12}
    load, bolts = {"lever_arm": 1500}, {"gauge": 90}
    on_column = solve(splice(support=column, load=load, bolts=bolts), "coarse")
    on_base = solve(
        splice(support={"kind": "rigid", "thickness": 60}, load=load, bolts=bolts), "coarse"
    )
    at = (0.005, 0.01, 0.02)
    moments = [np.interp(at, it.rotation, it.moment) for it in (on_column, on_base)]
    assert moments[0] == pytest.approx(moments[1], rel=0.03)
    assert on_column.moment.max() == pytest.approx(on_base.moment.max(), rel=0.02)
    assert abs(on_column.rotation_parts["panel"][-1]) < 0.02 * on_column.rotation[-1]


def test_thin_panel_shears_as_the_closed_form_says(splice):
    """Krawinkler: V = M / z - M / L; gamma = V / (G tw d); yield at fy / sqrt(3)."""
    column = {"kind": "column", "shape": "I", "depth": 250, "width": 160, "fy": 235, "fu": 236}
    column |= {
        "flange_thickness": 14,
        "web_thickness": 4,
        "stiffener_thickness": 12,
        "length": 1500,
    }
    joint = splice(support=column, plate={"thickness": 20}, bolts={"size": "M20", "grade": "10.9"})
    solution = solve(joint, "coarse")
    shear = solution.moment * (1 / 288 - 1 / 1500)
    panel, G = solution.rotation_parts["panel"], joint.support.column.steel.E / 2.6
    assert solution.failure_mode == "column"
    assert panel[1] == pytest.approx(shear[1] / (G * 4 * 236), rel=0.15)
    assert np.interp(0.005, panel, shear) == pytest.approx(235 / 3**0.5 * 4 * 236, rel=0.15)
