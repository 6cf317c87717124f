"""What the FE model takes for granted, in words for the result."""

from endplate.fe_models.meshing.corners import can_round
from endplate.fe_models.meshing.geometry import Geometry
from endplate.fe_models.stepping.monotonic import (
    BEAM_LIMIT,
    BOLT_FRACTURE,
    LOAD_DROP,
    PLATE_LIMIT,
    ROTATION_LIMIT,
)


def assumptions_of(geometry: Geometry) -> tuple[str, ...]:
    support = geometry.support
    notes = [
        "FE: half the width is modelled, so the beam cannot twist and no web can buckle sideways. "
        "There are no initial imperfections or residual stresses.",
        "FE: steel with no measured curve follows the quad-linear curve of Yun and Gardner (2017). "
        "Bolts harden from fy to fu over 5% strain.",
        "FE: each bolt is a solid shank of the stress area. Its head and washer are one elastic "
        "disc as wide as the head's flats, trimmed where it would sit on a weld. "
        "Threads do not strip.",
        "FE: walls are fully fused to the plate, and welds do not fracture. "
        "A rolled beam's root fillets are left out.",
        f"FE: the friction coefficient is {support.friction:g}.",
        f"FE: loading ends at {BOLT_FRACTURE:.0%} plastic strain over two diameters of a bolt, "
        f"{PLATE_LIMIT:.0%} through a plate over two thicknesses, {BEAM_LIMIT} rad of plastic "
        f"rotation in the beam, {ROTATION_LIMIT} rad in all, or a {LOAD_DROP:.0%} fall in load.",
    ]
    if geometry.thickness < geometry.bolts.diameter:
        notes.append(
            "FE: a plate thinner than its bolts is sensitive to the mesh, and can come out a few "
            "percent too strong. `verify --converge` estimates the error."
        )
    if geometry.reversing:
        notes.append(
            "FE, cycles: the steel follows Chaboche's law with general constants, not ones fitted "
            "to this steel. Fracture, low-cycle fatigue and local buckling are not predicted, so "
            "completing the cycles does not show that a real joint would. The bolt and plate "
            "limits count net plastic strain only."
        )
    if geometry.hollow and geometry.hollow.radius and not can_round(geometry):
        notes.append("FE: the hollow section's corners are square, to meet the column's webs.")
    if support.kind == "rigid":
        notes.append("FE: the bolts are fixed at the far side of the rigid base.")
    if support.column:
        notes.append(
            "FE: the column is pinned at both ends and has no axial load. "
            "Its root fillets are chamfers of equal area."
        )
    return tuple(notes)
