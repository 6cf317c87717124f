"""Sinks each head into its plate, as turning the nut does, until the force is right."""

import numpy as np

from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.solution import Floats
from endplate.fe_models.stepping.newton import Newton, NoEquilibrium

_ATTEMPTS = 60


def tightened(model: Model, newton: Newton) -> tuple[Floats, Floats]:
    """The displacement, and each head's overlap with its seat."""
    geometry, heads, bolt = model.geometry, model.interfaces["heads"], model.head_bolts
    pretension, seats = geometry.bolts.pretension, 2 if geometry.support.column else 1
    wanted = seats * pretension * np.array([1 - (box.x < 1e-9) / 2 for box in model.mesh.boxes])
    stretch = pretension * half_compliance(model)
    u, overlap, force = model.converged_displacement, 0 * wanted, 0 * wanted
    heads.limit_friction(geometry.bolts.steel.fy)
    if not pretension:
        return u, overlap
    work = pretension * (stretch + geometry.bow / 3) * len(wanted)
    turn, near = overlap + 1.5 * stretch, False  # until it is near, a rough equilibrium will do
    for attempt in range(_ATTEMPTS):
        heads.contact_points["overlap"] = (overlap + turn)[bolt, None]
        is_linear = overlap.any() and attempt == 1 and not geometry.bow
        guess = u * (1 + turn / overlap).mean() if is_linear else u
        looser = 1 if near else 10 if attempt else 100
        if (found := newton.equilibrate(guess, looser * work, rough=not near)) is None:
            turn = turn / 3
            continue
        before, u, overlap = force, found, overlap + turn
        force = np.bincount(bolt, np.abs(heads.contact_points["force"][..., 2].sum(axis=1)))
        error = np.abs(force / wanted - 1).max()
        if near and error < 1e-3:
            return u, overlap
        near = error < 0.1
        with np.errstate(all="ignore"):
            secant, overall = np.nan_to_num(turn / (force - before)), overlap / (force + 1)
        # Once a bow has closed, the force rises far faster than it did on the way.
        least = np.minimum(overall, 1.5 * stretch / wanted) if geometry.bow else overall
        most = 10 * stretch + geometry.bow / (2 * seats) if attempt else 10 * stretch
        turn = np.clip(secant, least, 30 * overall) * (wanted - force)
        turn = np.clip(turn, -overlap / 2, most)
    raise NoEquilibrium("the bolts could not be brought to their pretension")


def half_compliance(model: Model) -> float:
    """Roughly that of a bolt from its head to the contact face, in mm/N."""
    bolts = model.geometry.bolts
    return (model.geometry.thickness + bolts.diameter / 2) / (bolts.steel.E * bolts.stress_area)
