"""The column's web and the beam's compression flange (6.2.6.1 to 6.2.6.3, 6.2.6.7)."""

from math import sqrt

from endplate.connection.joint import Beam, Column, Joint


def Avc(column: Column) -> float:
    """EN 1993-1-1, 6.2.6: the shear area."""
    tf = column.flange_thickness
    return column.area - 2 * column.width * tf + (column.web_thickness + 2 * column.radius) * tf


def dc(column: Column) -> float:
    """The web's clear depth."""
    return column.depth - 2 * (column.flange_thickness + column.radius)


def beta(column: Column) -> float:
    """Table 5.4: 1 for one beam, 0 for two with balanced moments. Nor does a panel shear if its
    far flange is held."""
    return 0.0 if column.sides == 2 or column.held else 1.0


def kwc(column: Column) -> float:
    """(6.14): the reduction for the web's longitudinal stress, here from the axial force alone."""
    return min(1.0, 1.7 + column.axial / (column.area * column.steel.fy))


def omega(column: Column, beff: float) -> float:
    """Table 6.3: the reduction for shear in the panel."""
    return 1 / sqrt(1 + 1.3 * beta(column) * (beff * column.web_thickness / Avc(column)) ** 2)


def Vwp(column: Column) -> float:
    """(6.7), before gamma_M0."""
    return 0.9 * column.steel.fy * Avc(column) / sqrt(3)


def Vwp_add(column: Column, ds: float) -> float:
    """(6.8), before gamma_M0: the frame of flanges and stiffeners, which are ds apart."""
    flange = column.width * column.flange_thickness**2 / 4
    stiffener = (column.width - column.web_thickness) * column.stiffener_thickness**2 / 4
    return min(4 * flange, 2 * flange + 2 * stiffener) * column.steel.fy / ds


def beff_c(joint: Joint, column: Column, leg: float) -> float:
    """(6.11): the width of web in compression. `leg` is the compression flange's weld."""
    tp, extension = joint.plate.thickness, joint.plate.compression_extension
    # A flush plate has no room for the outer weld, nor for the force to spread outwards.
    outwards = min(leg + tp, extension)
    spread = 5 * (column.flange_thickness + column.radius)
    return joint.beam.flange_thickness + leg + tp + outwards + spread


def lambda_p(column: Column, beff: float) -> float:
    """(6.13c): the web's slenderness."""
    steel = column.steel
    return 0.932 * sqrt(beff * dc(column) * steel.fy / (steel.E * column.web_thickness**2))


def rho(lambda_p: float) -> float:
    """(6.13a), (6.13b): the reduction for buckling."""
    return 1.0 if lambda_p <= 0.72 else min(1.0, (lambda_p - 0.2) / lambda_p**2)


def Fc_fb(beam: Beam) -> float:
    """(6.21), before gamma_M0. The web of a beam over 600 mm deep gives at most a fifth."""
    force = beam.plastic_moment / (beam.depth - beam.flange_thickness)
    if beam.depth <= 600:
        return force
    return min(force, beam.width * beam.flange_thickness * beam.steel.fy / 0.8)
