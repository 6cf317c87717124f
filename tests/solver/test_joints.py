"""Whole joints against statics, closed forms and published tests."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.random_joints import random_joint
from endplate.connection.reader import joint_from_mapping, read_input, read_joint
from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.solve import solve
from endplate.fe_models.stepping import newton
from endplate.fe_models.stepping.load_stepper import LoadStepper
from endplate.postprocess.quantities.moments import named_moments

EXAMPLES = Path(__file__).parents[2] / "examples"
INCH, KSI = 25.4, 6.894757293168


@pytest.fixture(scope="module")
def flush(splice):
    return solve(splice(), "coarse")


def test_bolts_start_at_their_pretension_with_no_prying(flush):
    assert flush.bolt_force[0] == pytest.approx(0.7 * 800 * 157, rel=2e-3)
    assert (flush.moment[0], flush.rotation[0], flush.prying_force[0]) == (0, 0, 0)


def test_every_step_is_in_equilibrium(flush):
    assert flush.status == "complete"
    assert flush.equilibrium_error.max() < 5e-3


def test_units_do_not_change_the_answer(splice, flush):
    beam = {"depth": 300, "width": 150, "flange_thickness": 12, "web_thickness": 8, "weld": 6}
    joint = splice(
        units="US",
        beam={key: mm / INCH for key, mm in beam.items()}
        | {"fy": 355 / KSI, "fu": 490 / KSI}
        | {"E": splice().beam.steel.E / KSI},
        plate={"thickness": 12 / INCH, "width": 150 / INCH, "fy": 275 / KSI, "fu": 430 / KSI}
        | {"E": splice().plate.steel.E / KSI},
        bolts={
            "gauge": 80 / INCH,
            "rows": [50 / INCH, 250 / INCH],
            "E": splice().bolts.steel.E / KSI,
        },
    )
    other = solve(joint, "coarse")
    assert other.moment == pytest.approx(flush.moment, rel=2e-3)
    assert other.bolt_force == pytest.approx(flush.bolt_force, rel=2e-3)


def test_rows_come_back_in_the_order_of_the_file(splice, flush):
    swapped = solve(splice(bolts={"rows": [250, 50]}), "coarse")
    assert swapped.bolt_force[-1, ::-1] == pytest.approx(flush.bolt_force[-1], rel=2e-3)


def test_rigid_plate_gives_the_statics_of_its_bolts(splice):
    """Closed form: it turns about the flange's outer half, with no prying, until a bolt breaks."""
    strong = {"fy": 1500, "fu": 1600}
    joint = splice(
        beam=strong,
        plate=strong | {"thickness": 60},
        bolts={"size": "M12", "rows": [50, 120], "pretension": "none"},
    )
    solution = solve(joint, "coarse")
    levers = 300 - np.array([50, 120])
    assert solution.failure_mode == "bolt"
    assert solution.bolt_force[0] == pytest.approx(0, abs=1)
    forces = 2 * solution.bolt_force[-1]
    assert forces @ (levers - 6) < solution.moment[-1] < forces @ levers
    assert solution.bolt_force[-1, 0] == pytest.approx(800 * 84.3, rel=0.02)
    assert solution.prying_force.max() < 1


def test_strong_joint_fails_in_the_beam_at_its_plastic_moment(splice):
    """Closed form: Z fy. The knee leaves out the hardening."""
    joint = splice(
        beam={"flange_thickness": 16, "web_thickness": 10, "fy": 120, "fu": 121},
        plate={"thickness": 30, "width": 170, "tension_extension": 90, "compression_extension": 15},
        bolts={"size": "M24", "grade": "10.9", "gauge": 90, "rows": [-45, 60, 240]},
    )
    solution = solve(joint, "coarse")
    plastic = 120 * (150 * 16 * 284 + 10 * 268**2 / 4)
    assert solution.failure_mode == "beam"
    assert named_moments(solution, 1e9).knee == pytest.approx(plastic, rel=0.03)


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


def test_tee_bolts_carry_the_load_and_the_prying():
    """Statics, once the flange has lifted at the bolts."""
    tee = read_input(EXAMPLES / "tstub.toml")
    solution = solve(tee, "coarse")
    bolts = 2 * solution.bolt_force[-1].sum()
    assert solution.prying_force[-1] > 0.2 * solution.moment[-1]
    assert bolts == pytest.approx(solution.moment[-1] + solution.prying_force[-1], rel=5e-3)
    assert tee.bolts.gauge / 2 < solution.prying_position[-1, 0] <= tee.flange.width / 2


def test_axial_tension_adds_its_share_to_the_bolts(splice):
    """Statics: with a stiff plate and no moment, four equal bolts take a quarter each."""
    joint = splice(plate={"thickness": 40}, bolts={"pretension": "none"}, load={"axial": 80})
    solution = solve(joint, "coarse")
    assert solution.bolt_force[0] == pytest.approx(20e3, rel=0.01)
    assert solution.status == "complete"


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


def test_slack_bolts_under_axial_compression_settle():
    """The soak's joint 58: a bolt held only by friction once leapt from side to side."""
    solution = solve(joint_from_mapping(random_joint(58)), "coarse")
    assert solution.status == "complete"


def test_a_wide_thin_plate_can_be_tightened():
    """The soak's joint 240, whose barely touching edges give a wild quasi-Newton step."""
    joint = joint_from_mapping(random_joint(240))
    stepper = LoadStepper(Model(joint, "normal"))
    stepper.tighten()
    assert stepper.readings[0].bolt_force == pytest.approx(joint.bolts.pretension, rel=0.01)


def test_a_solve_that_stalls_keeps_its_steps_and_claims_no_capacity(splice, monkeypatch):
    def fail_later(stage, done):
        if done > 0.3:
            monkeypatch.setattr(newton, "MAX_ITERATIONS", 0)

    solution = solve(splice(), "coarse", fail_later)
    assert (solution.status, solution.failure_mode) == ("unfinished", None)
    assert "no equilibrium" in solution.reason
    assert len(solution.moment) == len(solution.fields.displacement) > 2
    assert named_moments(solution, 1e9).ultimate is None
