"""Solves seeded random joints with no setting touched: python -m benchmarks.soak [FIRST [COUNT]]"""

import sys
import time

from benchmarks.random_joints import random_joint
from endplate.connection.reader import joint_from_mapping
from endplate.fe_models.solve import solve

EQUILIBRIUM = 0.005


def main(first: int = 0, count: int = 100) -> int:
    """Exits with 1 unless 99% reach a limit state in equilibrium."""
    passed, worst, times = 0, 0.0, []
    for seed in range(first, first + count):
        joint = joint_from_mapping(random_joint(seed))
        start = time.process_time()
        solution = solve(joint)
        times.append(time.process_time() - start)
        error = float(solution.equilibrium_error.max(initial=0))
        good = solution.status == "complete" and error <= EQUILIBRIUM
        passed, worst = passed + good, max(worst, error)
        print(
            f"{'ok  ' if good else 'FAIL'} {joint.name:30} {joint.support.kind:6} "
            f"{solution.unknowns:6} unknowns {times[-1]:5.1f} s "
            f"{solution.factorisations:3} factors, equilibrium {error:.2%}: {solution.reason}",
            flush=True,
        )
    print(
        f"{passed} of {count} reached a limit state within {EQUILIBRIUM:.1%}. "
        f"Worst equilibrium {worst:.2%}. "
        f"Processor time: median {sorted(times)[count // 2]:.1f} s, longest {max(times):.1f} s."
    )
    return int(passed < 0.99 * count)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
