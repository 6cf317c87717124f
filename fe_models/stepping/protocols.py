"""The amplitude of each cycle of a loading protocol."""

from itertools import chain, count, islice, repeat

import numpy as np

from endplate.connection.joint import Load
from endplate.fe_models.solution import Floats

_AISC_341 = ((0.00375, 6), (0.005, 6), (0.0075, 6), (0.01, 4), (0.015, 2))
_USUAL_CYCLES = {"ATC-24": 18, "AISC-341": 30}  # to 4 times yield; to 0.04 rad


def amplitudes(load: Load, yield_drift: float) -> Floats:
    if load.protocol == "custom":
        return np.array(load.rotations[: load.cycles])
    if load.protocol == "ATC-24":
        steps = ((multiple * yield_drift, 3) for multiple in chain((0.5, 0.75), count(1)))
        cycles = chain.from_iterable(repeat(*step) for step in steps)
    else:
        later = ((percent / 100, 2) for percent in count(2))
        cycles = chain.from_iterable(repeat(*step) for step in chain(_AISC_341, later))
    return np.array(list(islice(cycles, load.cycles or _USUAL_CYCLES[load.protocol])))


def yield_drift(drift: Floats, moment: Floats) -> float:
    """ATC-24's Qy / Ke, with Ke the secant stiffness at 0.75 Qy.

    Qy is the moment at which the secant stiffness has halved, or the peak if that comes first.
    """
    rising = slice(1, int(moment.argmax()) + 1)
    compliance = np.maximum.accumulate(drift[rising] / moment[rising])
    strength = np.interp(2 * compliance[0], compliance, moment[rising])
    return float(strength * np.interp(0.75 * strength, moment[rising], compliance))
