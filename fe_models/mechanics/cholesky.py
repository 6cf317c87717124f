"""A sparse Cholesky factor, worked out straight from the elements' stiffnesses."""

import ctypes
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from endplate.fe_models.mechanics.compiled import address, aligned_zeros, call, thread_count
from endplate.fe_models.solution import Floats, Ints


@dataclass(frozen=True)
class Elements:
    """Elements of one kind. `kernel` is a `Stiffness` of kernels/fronts.h."""

    kernel: str
    nodes: Ints  # [element, node]
    records: Any  # an array with a row for each element
    constants: Floats | None = None
    used: Ints | None = None  # the elements that have any stiffness; None for all

    @property
    def chosen(self) -> Ints:
        return np.arange(len(self.nodes)) if self.used is None else self.used

    def table(self) -> Ints:
        """Rows of the `Element` of kernels/fronts.h."""
        records = self.records.ctypes.data + self.records.strides[0] * self.chosen
        constants = 0 if self.constants is None else self.constants.ctypes.data
        return np.column_stack(np.broadcast_arrays(address(self.kernel), records, constants))


class Cholesky:
    """The ordering follows the elements in use, so faces that have parted cost nothing."""

    def __init__(self, points: Floats, threads: int | None = None) -> None:
        self._points, self._threads = points, threads or thread_count()
        self._pattern: list[bytes] = []
        self._storage = np.zeros(0, np.uint8)
        self._release = lambda: None
        self.operations = self.entries = 0.0

    def factor(self, groups: Sequence[Elements], diagonal: Floats, lift: float = 0.0) -> bool:
        """Factor the elements plus a diagonal. False if that is not positive definite.

        Each element's own diagonal is raised by the share `lift`.
        """
        cliques = [group.nodes[group.chosen] for group in groups]
        if (pattern := [clique.tobytes() for clique in cliques]) != self._pattern:
            self._pattern = []
            self._analyse(cliques)
            self._pattern = pattern
        table = np.concatenate([group.table() for group in groups])
        return bool(call("factor", self._tree, table, diagonal, float(lift)))

    def solve(self, right_side: Floats) -> Floats:
        answer = right_side.copy()
        call("substitute", self._tree, answer)
        return answer

    def _analyse(self, cliques: Sequence[Ints]) -> None:
        sizes = np.concatenate([np.full(len(group), group.shape[1]) for group in cliques])
        starts = np.concatenate([[0], sizes.cumsum()]).astype(np.int32)
        members = np.concatenate([group.ravel() for group in cliques]).astype(np.int32)
        centres = np.add.reduceat(self._points.take(members, axis=0), starts[:-1]).T / sizes
        along = np.ascontiguousarray(centres.round(6).argsort(axis=1, kind="stable"), np.int32)
        self._release()
        self._tree = tree = ctypes.c_void_p(
            call("analyse", len(self._points), len(sizes), starts, members, along, self._threads)
        )
        self._release = weakref.finalize(self, call, "release", tree)
        self.operations, self.entries = call("factor_work", tree), call("factor_size", tree)
        if (needed := call("use_storage", tree, None)) > len(self._storage):
            self._storage = np.zeros(0, np.uint8)  # freed first, to keep the peak down
            self._storage = aligned_zeros(needed + needed // 8, np.uint8)
        call("use_storage", tree, self._storage)
