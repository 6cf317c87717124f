"""A sparse Cholesky factor whose pattern is analysed once and refilled at each Newton step."""

import ctypes
import os
import weakref
from collections.abc import Sequence

import numpy as np

from endplate.fe_models.mechanics.compiled import call
from endplate.fe_models.solution import Floats, Ints

_WORTH_A_THREAD = 2e8  # operations


class Cholesky:
    """The matrix is made of 3 x 3 blocks at (rows, columns); repeated blocks add up.

    Each array of `cliques` has a row for every group of nodes that are all coupled.
    """

    def __init__(self, points: Floats, cliques: Sequence[Ints], rows: Ints, columns: Ints) -> None:
        sizes = np.concatenate([np.full(len(group), group.shape[1]) for group in cliques])
        self._tree = ctypes.c_void_p(
            call(
                "analyse",
                len(points),
                len(sizes),
                np.concatenate([[0], sizes.cumsum()]).astype(np.int32),
                np.concatenate([group.ravel() for group in cliques]).astype(np.int32),
                np.concatenate([points[group].mean(axis=1) for group in cliques]),
                len(rows),
                rows.astype(np.int32),
                columns.astype(np.int32),
            )
        )
        weakref.finalize(self, call, "release", self._tree)
        self.operations: float = call("factor_work", self._tree)
        self.entries: float = call("factor_size", self._tree)
        self._threads = _threads() if self.operations > _WORTH_A_THREAD else 1

    def factor(self, first_blocks: Floats, other_blocks: Floats, diagonal: Floats) -> bool:
        """Factor the blocks plus a diagonal. False if that is not positive definite."""
        count = first_blocks.size // 9
        status = call(
            "factor", self._tree, first_blocks, count, other_blocks, diagonal, self._threads
        )
        if status == 2:
            raise MemoryError("not enough memory to factor the stiffness matrix")
        return bool(status == 0)

    def solve(self, right_side: Floats) -> Floats:
        answer = right_side.copy()
        call("back_substitute", self._tree, answer)
        return answer


def _threads() -> int:
    if os.environ.get("OMP_NUM_THREADS", "").strip() == "1":
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 2)
