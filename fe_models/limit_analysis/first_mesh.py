"""Gmsh makes the mesh that refinement starts from."""

from math import cos, hypot, pi, sin, sqrt
from typing import Any

import numpy as np

from endplate.fe_models.limit_analysis.slab import Slab
from endplate.fe_models.meshing.geometry import Rectangle
from endplate.fe_models.meshing.gmsh_session import generate_with_sizes, with_gmsh
from endplate.fe_models.solution import Floats, Ints

# n triangles at a point can carry sin(2 pi/n)/(2 pi/n) of the force that the plate can: 98.9%.
SPOKES = 24
_FAN_SHARE = 0.8  # of the room round a bolt
_RINGS = (0.4,)  # of the fan's radius
_SIZE, _GROWTH = 0.6, 0.5  # at a fan, in its radii; and per unit of distance from it
_SLIVER = 0.1  # of the least fan's radius
_TRIANGLE = 2  # Gmsh's number for it


def first_mesh(slab: Slab) -> tuple[Floats, Ints]:
    """Points, and the triangles that cover the plate between its walls."""
    radii = [hole_corner_radius(slab) or _FAN_SHARE * _room(slab, bolt) for bolt in slab.bolts]
    points, triangles = with_gmsh(_triangulate, slab, radii)
    if not slab.hole_radius:
        for bolt, radius in zip(slab.bolts, radii, strict=True):
            points, triangles = _with_fan(points, triangles, np.array(bolt), radius)
    used, triangles = np.unique(triangles, return_inverse=True)
    return points[used], triangles.reshape(-1, 3)


def hole_corner_radius(slab: Slab) -> float:
    """A hole is the regular polygon of equal area."""
    return slab.hole_radius * sqrt(2 * pi / SPOKES / sin(2 * pi / SPOKES))


def _triangulate(gmsh: Any, slab: Slab, radii: list[float]) -> tuple[Floats, Ints]:
    _draw(gmsh.model.occ, slab, radii)
    gmsh.option.setNumber("Mesh.RecombineAll", 0)
    gmsh.option.setNumber("Mesh.Smoothing", 3)
    gmsh.option.setNumber("Mesh.MeshSizeFromPoints", 0)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    generate_with_sizes(gmsh, lambda x, y: _size(slab, radii, x, y))
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 2))
    points[tags] = coordinates.reshape(-1, 3)[:, :2]
    return points, gmsh.model.mesh.getElementsByType(_TRIANGLE)[1].astype(np.int64).reshape(-1, 3)


def _room(slab: Slab, bolt: tuple[float, float]) -> float:
    (x, y), plate = bolt, slab.plate
    to_walls = [
        hypot(max(wall.x0 - x, x - wall.x1, 0), max(wall.y0 - y, y - wall.y1, 0))
        for wall in slab.walls
    ]
    others = [other for other in (*slab.bolts, (-x, y)) if other != bolt]
    to_bolts = [hypot(x - other[0], y - other[1]) / 2 for other in others]
    return min(plate.x1 - x, y - plate.y0, plate.y1 - y, *to_walls, *to_bolts)


def _size(slab: Slab, radii: list[float], x: float, y: float) -> float:
    sizes = (
        _SIZE * radius + _GROWTH * max(hypot(x - bolt[0], y - bolt[1]) - radius, 0)
        for bolt, radius in zip(slab.bolts, radii, strict=True)
    )
    return min(sizes, default=slab.plate.x1 / 4)


def _draw(occ: Any, slab: Slab, radii: list[float]) -> None:
    def polygon(corners: list[tuple[float, float]]) -> tuple[int, int]:
        ends = [occ.addPoint(x, y, 0) for x, y in corners]
        sides = [occ.addLine(a, b) for a, b in zip(ends, [*ends[1:], ends[0]], strict=True)]
        return 2, occ.addPlaneSurface([occ.addCurveLoop(sides)])

    def rectangle(x0: float, x1: float, y0: float, y1: float) -> tuple[int, int]:
        return polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])

    def line(x0: float, x1: float, y0: float, y1: float) -> tuple[int, int]:
        return 1, occ.addLine(occ.addPoint(x0, y0, 0), occ.addPoint(x1, y1, 0))

    angles = [2 * pi * i / SPOKES for i in range(SPOKES)]
    thick = [wall for wall in slab.walls if wall.x1 > wall.x0 and wall.y1 > wall.y0]
    cuts = [rectangle(*wall) for wall in thick] + [
        polygon([(x + radius * cos(angle), y + radius * sin(angle)) for angle in angles])
        for (x, y), radius in zip(slab.bolts, radii, strict=True)
    ]
    plate = slab.plate
    surfaces = [rectangle(*plate)]
    if cuts:
        surfaces, _ = occ.cut(surfaces, cuts)
    lines = [wall for wall in (*slab.walls, *slab.simple_supports) if wall not in thick]
    lines += _guides(slab, thick, radii)
    occ.fragment(surfaces, [line(*ends) for ends in lines])
    occ.synchronize()


def _guides(slab: Slab, thick: list[Rectangle], radii: list[float]) -> list[Rectangle]:
    """Lines for the mesh to follow, because straight hinges are common there: through the bolts,
    and on from a wall's faces to the plate's side. One that would cut a sliver is left out."""
    plate, least = slab.plate, _SLIVER * min(radii, default=0.0)

    def clear(at: float, of: list[float]) -> bool:
        return not any(1e-9 < abs(at - other) < least for other in of)

    tips, faces = [w.x1 for w in slab.walls], [y for w in slab.walls for y in (w.y0, w.y1)]
    xs, ys = (sorted({bolt[axis] for bolt in slab.bolts}) for axis in (0, 1))
    guides = [plate._replace(x0=x, x1=x) for x in xs if x and clear(x, tips)]
    guides += [plate._replace(y0=y, y1=y) for y in ys if clear(y, faces)]
    for wall in thick:
        for y in (wall.y0, wall.y1):
            guide = Rectangle(wall.x1, plate.x1, y, y)
            misses_bolts = (guide.distance(np.array(slab.bolts)) > 1.1 * np.array(radii)).all()
            if wall.x1 < plate.x1 and plate.y0 < y < plate.y1 and misses_bolts:
                guides.append(guide)
    return guides


def _with_fan(
    points: Floats, triangles: Ints, centre: Floats, radius: float
) -> tuple[Floats, Ints]:
    """Fill the polygon that was left round a bolt with triangles along its radii."""
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    sides, uses = np.unique(sides, axis=0, return_counts=True)
    near = np.linalg.norm(points[sides].mean(axis=1) - centre, axis=1) < radius
    outer, ends = np.unique(sides[near & (uses == 1)], return_inverse=True)
    a, b = ends.reshape(-1, 2).T
    spokes, pieces = points[outer] - centre, [triangles]
    for share in _RINGS:
        inner = len(points) + np.arange(len(outer))
        points = np.vstack([points, centre + share * spokes])
        pieces += [np.c_[outer[a], outer[b], inner[a]], np.c_[outer[b], inner[b], inner[a]]]
        outer = inner
    pieces.append(np.c_[outer[a], outer[b], np.full(len(a), len(points))])
    return np.vstack([points, centre]), np.vstack(pieces)
