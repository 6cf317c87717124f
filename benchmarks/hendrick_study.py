"""Why the FE moment at 5% strain exceeds the moments at which Hendrick's tests were stopped."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from endplate.connection.joint import Joint
from endplate.postprocess.quantities.curves import first_crossing, smoothed
from endplate.postprocess.quantities.moments import named_moments
from endplate.validation.outcome import Outcome
from endplate.validation.reading.specimen import Kind, Specimen

# The two kinds of miss: thin plates with large bolts, and a thick plate with small ones.
SPECIMENS = ("F1-3/4-3/8-16", "FO2-3/4-3/8-16", "F1-5/8-1/2-16")


def _weld(joint: Joint, factor: float) -> Joint:
    leg = joint.beam.weld * factor
    stiffeners = tuple(replace(part, weld=leg) for part in joint.web_stiffeners)
    beam = replace(joint.beam, weld=leg, web_weld=leg)
    return replace(joint, beam=beam, web_stiffeners=stiffeners)


def _head(joint: Joint, factor: float) -> Joint:
    bolts = joint.bolts
    return replace(joint, bolts=replace(bolts, head_diameter=bolts.head_diameter * factor))


def _bolt_strength(joint: Joint, factor: float) -> Joint:
    steel = joint.bolts.steel
    stronger = replace(steel, fy=steel.fy * factor, fu=steel.fu * factor)
    return replace(joint, bolts=replace(joint.bolts, steel=stronger))


CHANGES: dict[str, Callable[[Joint], Joint]] = {
    "As assumed": lambda joint: joint,
    "Welds half the size": lambda joint: _weld(joint, 0.5),
    "Bolt heads 15% narrower": lambda joint: _head(joint, 0.85),
    "Bolts 15% stronger": lambda joint: _bolt_strength(joint, 1.15),
}


def varied(specimens: Sequence[Specimen]) -> Iterator[Specimen]:
    """Each chosen specimen with each change, whose name stands as its programme."""
    for change, apply in CHANGES.items():
        for specimen in specimens:
            if specimen.name in SPECIMENS and isinstance(specimen.subject, Joint):
                yield replace(specimen, programme=change, subject=apply(specimen.subject))


def readings(outcome: Outcome) -> dict[str, float | None]:
    """Ways to read a failure moment from the FE curve, each over the test's failure moment."""
    measured: dict[Kind, tuple[float, float]] = {
        m.kind: (m.value, m.at) for m in outcome.specimen.measurements
    }
    if outcome.solution is None:
        return {}
    named = named_moments(outcome.solution, measured["at_bolt_force"][1])
    curve = smoothed(outcome.curve)
    moments = {
        "Knee": named.knee,
        "At 3 mrad": first_crossing(curve, 0.003),
        "At 5 mrad": first_crossing(curve, 0.005),
        "At 10 mrad": first_crossing(curve, 0.010),
        "A bolt at its proof load": named.bolt_yield,
        "5% plastic strain": named.plastic_strain,
        "Ultimate": named.ultimate,
    }
    test = measured["plastic_strain"][0]
    return {name: moment and moment / test for name, moment in moments.items()}


def rotation_at(outcome: Outcome, moment: float | None) -> float | None:
    inverse = [(y, x) for x, y in smoothed(outcome.curve)]
    return None if moment is None else first_crossing(inverse, moment)
