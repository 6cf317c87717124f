"""The two yield criteria, for a plastic moment of 1.

Moments are ((Mxx + Myy)/2, (Mxx - Myy)/2, Mxy). Their work-conjugate curvatures are
(Kxx + Kyy, Kxx - Kyy, 2 Kxy).
"""

from math import pi, sqrt

import numpy as np

from endplate.fe_models.limit_analysis.result import Criterion
from endplate.fe_models.solution import Floats

# The work of a straight hinge, per unit of length and rotation.
HINGE: dict[Criterion, float] = {"johansen": 1.0, "von_mises": 2 / sqrt(3)}
# The most that a point can carry: 2 pi times the greatest difference of the principal moments.
POINT_STRENGTH: dict[Criterion, float] = {"johansen": 4 * pi, "von_mises": 4 * pi / sqrt(3)}


def utilisation(criterion: Criterion, moments: Floats) -> Floats:
    """1 on the yield surface."""
    mean, radius = np.abs(moments[..., 0]), np.linalg.norm(moments[..., 1:], axis=-1)
    return mean + radius if criterion == "johansen" else np.hypot(mean, sqrt(3) * radius)


def dissipation(criterion: Criterion, curvatures: Floats) -> Floats:
    """The most work that admissible moments can do on these curvatures."""
    total, skew = np.abs(curvatures[..., 0]), np.linalg.norm(curvatures[..., 1:], axis=-1)
    return np.maximum(total, skew) if criterion == "johansen" else np.hypot(total, skew / sqrt(3))
