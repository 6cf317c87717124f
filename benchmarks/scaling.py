"""Growth with the size of the mesh, and start-up: python -m benchmarks.scaling"""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks import timing
from benchmarks.joints import SPLICES
from endplate.connection.reader import joint_from_mapping
from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.meshing.density import Density
from endplate.fe_models.solve import solve_model
from endplate.fe_models.stepping.load_stepper import LoadStepper

_JOINT = SPLICES["hollow section"]
_TEN_TIMES = Density(
    hinge=0.2,
    growth=0.2,
    angle=12,
    compression_bolt_angle=20,
    ring=0.1,
    bearing_rings=4,
    layers=6,
    stub_growth=1.5,
    ring_growth=1.3,
)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        timing.verify(_JOINT, folder)  # warms the caches
        predict = timing.run([sys.executable, "-m", "endplate", "predict", f"{folder}/joint.json"])
        print(f"predict: {predict.wall:.2f} s by the clock")
        rows = []
        for size in ("usual", "large"):
            file = folder / "size.json"
            used = timing.run([sys.executable, "-m", "benchmarks.scaling", size, str(file)])
            rows.append(
                json.loads(file.read_text()) | {"Processor s": used.processor, "MB": used.megabytes}
            )
    print("| | Usual | Large | Ratio |\n|---|---|---|---|")
    for key, usual in rows[0].items():
        print(f"| {key} | {usual:,.1f} | {rows[1][key]:,.1f} | {rows[1][key] / usual:.2f} |")


def _solve(size: str, file: str) -> None:
    model = Model(joint_from_mapping(_JOINT), _TEN_TIMES if size == "large" else "normal")
    solution = solve_model(LoadStepper(model), "normal", lambda stage, done: None)
    sizes = {
        "Unknowns": solution.unknowns,
        "Operations in one factorisation, millions": model.cholesky.operations / 1e6,
        "Entries in the factor, millions": model.cholesky.entries / 1e6,
        "Factorisations": solution.factorisations,
        "Ultimate moment, kNm": solution.moment.max() / 1e6,
    }
    Path(file).write_text(json.dumps(sizes))


if __name__ == "__main__":
    if len(sys.argv) == 3:
        _solve(*sys.argv[1:])
    else:
        main()
