"""The built-in methods by id, and running them all on a joint."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from endplate.analytic.aisc import aisc358, dg4, dg16, dg39
from endplate.analytic.core.prediction import Method, NotApplicable, Prediction
from endplate.analytic.eurocode import joint as eurocode
from endplate.analytic.own_method import as_method
from endplate.analytic.papers import hendrick, seismic_4e, wheeler
from endplate.connection.errors import InputError
from endplate.connection.joint import Joint

__all__ = ["METHODS", "TITLES", "Method", "predict_all"]

_BUILT_IN: dict[str, tuple[Method, str]] = {
    "hendrick": (hendrick.predict, "Flush end plates (Hendrick, Kukreti and Murray 1985)"),
    "seismic-4e": (
        seismic_4e.predict,
        "Four-bolt extended plate, seismic (attributed to Meng and Murray, about 1996)",
    ),
    "wheeler": (wheeler.predict, "Hollow sections (Wheeler, Clarke, Hancock and Murray 1997)"),
    "aisc-dg16": (dg16.predict, "AISC Design Guide 16 (Murray and Shoemaker)"),
    "aisc-dg4": (dg4.predict, "AISC Design Guide 4, 2nd edition (Murray and Sumner 2003)"),
    "aisc-358": (aisc358.predict, "AISC 358, chapter 6"),
    "aisc-dg39": (dg39.predict, "AISC Design Guide 39 (Eatherton and Murray 2023)"),
    "en1993-1-8": (eurocode.predict, "EN 1993-1-8:2005, component method"),
}
METHODS: Mapping[str, Method] = MappingProxyType({k: v[0] for k, v in _BUILT_IN.items()})
TITLES: Mapping[str, str] = MappingProxyType({k: v[1] for k, v in _BUILT_IN.items()})


def predict_all(
    joint: Joint, extra: Mapping[str, Callable[[Joint], object]] | None = None
) -> tuple[dict[str, Prediction], dict[str, str]]:
    """The prediction of each method that applies, and the reason why each other does not.

    `extra` adds the user's own functions by name. One that fails is listed with the reasons.
    """
    methods = dict(METHODS)
    for name, function in (extra or {}).items():
        if name in METHODS:
            raise InputError(f"method: {name!r} is a built-in method; give yours another name")
        methods[name] = as_method(function)
    predictions, reasons = {}, {}
    for name, method in methods.items():
        try:
            predictions[name] = method(joint)
        except NotApplicable as reason:
            reasons[name] = str(reason)
    return predictions, reasons
