"""The `fe.cyclic` part of result.json: SI units named in the keys, and null for not reached."""

from endplate.fe_models.solution import Cycling
from endplate.postprocess.quantities.cycles import Cycle, CyclicResponse
from endplate.postprocess.results.document import KN, KNM, Document, Keys, scaled, solve_document


def cyclic_document(response: CyclicResponse, cycling: Cycling, keys: Keys) -> Document:
    strains = cycling.accumulated_strain
    plate, flange = scaled(strains[-1]) if len(strains) else (None, None)
    return {
        "protocol": cycling.protocol,
        "yield_drift_rad": cycling.yield_drift,
        "amplitudes_rad": scaled(cycling.amplitudes),
        "completed": cycling.completed,
        "resumed_after_cycle": cycling.resumed or None,
        "yielded_most": response.yielded_most,
        "not_predicted": response.not_predicted,
        "reached_0_02_rad_in_cycle": {
            "drift": response.drift_reached_in,
            "rotation": response.rotation_reached_in,
        },
        "strength_kept": response.strength_kept,
        "peak_bolt_force_kN": scaled(response.peak_bolt_force, KN),
        "pretension_lost": scaled(response.pretension_lost),
        "accumulated_strain": {"plate": plate, "flange": flange},
        "cycles": [_cycle(cycle) for cycle in response.cycles],
        "backbone_cycles": [cycle.number for cycle in response.backbone],
        "static_bolt_force": [
            {
                "method": check.method,
                "cycle": check.cycle,
                "row": check.row,
                "moment_kNm": scaled(check.moment, KNM),
                "fe_kN": scaled(check.fe, KN),
                "predicted_kN": scaled(check.predicted, KN),
                "predicted_over_fe": check.ratio,
            }
            for check in response.static_checks
        ],
        "history": {
            "cycle": cycling.cycle.tolist(),
            # A kilojoule is a kilonewton metre.
            "work_kJ": scaled(cycling.work, KNM),
            "stored_kJ": scaled(cycling.stored, KNM),
            "dissipated_kJ": scaled(cycling.dissipated, KNM),
            "accumulated_strain": scaled(strains),
        },
        "monotonic": solve_document(cycling.monotonic, keys),
    }


def _cycle(cycle: Cycle) -> Document:
    return {
        "cycle": cycle.number,
        "amplitude_rad": cycle.amplitude,
        "drift_rad": scaled(cycle.drift),
        "rotation_rad": scaled(cycle.rotation),
        "moment_kNm": scaled(cycle.moment, KNM),
        "energy_kJ": scaled(cycle.energy, KNM),
        "bolt_force_kN": scaled(cycle.bolt_force, KN),
        "force_left_kN": scaled(cycle.force_left, KN),
    }
