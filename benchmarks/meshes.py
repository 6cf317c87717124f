"""Mesh error and time on the three meshes: python -m benchmarks.meshes"""

import json
import tempfile
from pathlib import Path
from typing import Any

from benchmarks import timing
from benchmarks.joints import COLUMN, SPLICES

_NAMES = ("knee", "plastic_strain", "bolt_yield")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        timing.verify(SPLICES["thin flush"], folder, "coarse")  # warms the caches
        print(
            "| Joint | Ultimate: coarse, normal against fine | Other named moments: normal against "
            "fine | Processor s: coarse, normal, fine | Normal over coarse |\n" + "|---" * 5 + "|"
        )
        for name, joint in SPLICES.items():
            _compare(name, joint, folder)
        splice = {key: value for key, value in COLUMN.items() if key != "support"}
        times = [timing.verify(joint, folder).processor for joint in (COLUMN, splice)]
        print(
            f"The column joint takes {times[0]:.1f} s: {times[0] / times[1]:.1f} times its splice."
        )


def _compare(name: str, joint: dict[str, Any], folder: Path) -> None:
    times, moments = [], []
    for mesh in ("coarse", "normal", "fine"):
        times.append(timing.verify(joint, folder, mesh).processor)
        result = json.loads((folder / "result" / "result.json").read_text())
        moments.append(result["fe"]["moments_kNm"])
    coarse, normal, fine = moments

    def error(found: dict[str, float | None], key: str) -> str:
        value, reference = found[key], fine[key]
        if value is None or reference is None:
            return "not reached" if value == reference else "reached on one mesh only"
        return f"{value / reference - 1:+.1%}"

    print(
        f"| {name} | {error(coarse, 'ultimate')}, {error(normal, 'ultimate')} "
        f"| {', '.join(error(normal, key) for key in _NAMES)} "
        f"| {', '.join(f'{seconds:.1f}' for seconds in times)} | {times[1] / times[0]:.1f} |",
        flush=True,
    )


if __name__ == "__main__":
    main()
