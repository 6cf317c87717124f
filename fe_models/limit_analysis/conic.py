"""A second-order cone program, solved by Clarabel."""

from collections.abc import Sequence
from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from endplate.fe_models.solution import Floats

# A matrix and a constant: the vector `matrix @ unknowns + constant`.
Affine = tuple[Any, Floats | float]


class NoBound(RuntimeError):
    """The optimiser did not return a field that proves a bound."""


class Program:
    def __init__(self) -> None:
        self._rows: list[Any] = []
        self._constants: list[Floats] = []
        self._cones: list[Any] = []

    def zero(self, vector: Affine) -> None:
        self._cones.append(clarabel.ZeroConeT(self._add([vector])))

    def positive(self, vector: Affine) -> None:
        self._cones.append(clarabel.NonnegativeConeT(self._add([vector])))

    def cone(self, *vectors: Affine) -> None:
        """In each row, the first is at least the root of the sum of the others' squares."""
        self._cones += [clarabel.SecondOrderConeT(len(vectors))] * self._add(vectors)

    def minimise(self, cost: Floats) -> Floats:
        """The caller checks the answer, so it need not be close to optimal."""
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.direct_solve_method = "qdldl"
        settings.tol_gap_abs = settings.tol_gap_rel = 3e-4
        settings.max_iter = 60  # twice what a sound problem takes
        settings.tol_feas = 1e-6
        settings.iterative_refinement_enable = False
        matrix, constant = -sparse.vstack(self._rows), np.concatenate(self._constants)
        no_squares = sparse.csc_matrix((len(cost), len(cost)))
        solution = clarabel.DefaultSolver(
            no_squares, cost, sparse.csc_matrix(matrix), constant, self._cones, settings
        ).solve()
        unknowns = np.array(solution.x)
        if not np.isfinite(unknowns).all():
            raise NoBound(f"the optimiser stopped with the status {solution.status}")
        return unknowns

    def _add(self, vectors: Sequence[Affine]) -> int:
        count = vectors[0][0].shape[0]
        by_row = np.arange(count * len(vectors)).reshape(len(vectors), count).T.ravel()
        self._rows.append(sparse.vstack([matrix for matrix, _ in vectors], "csr")[by_row])
        constants = [np.broadcast_to(constant, count) for _, constant in vectors]
        self._constants.append(np.concatenate(constants)[by_row])
        return count


def blocks(*sizes: int) -> list[Any]:
    """The matrices that pick each run of unknowns out of them all."""
    starts = np.cumsum([0, *sizes])
    identity = sparse.identity(int(starts[-1]), format="csr")
    return [identity[start : start + size] for start, size in zip(starts, sizes, strict=False)]
