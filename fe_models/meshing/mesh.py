"""Extrudes the plan into an all-hexahedron mesh of plate, beam, bolts and column."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf, log, pi, sqrt

import numpy as np
from numpy.typing import NDArray

from endplate.connection.errors import InputError
from endplate.connection.joint import Column, Steel
from endplate.fe_models.meshing.corners import rounded
from endplate.fe_models.meshing.density import Density, cell_scale, density_of
from endplate.fe_models.meshing.geometry import Geometry, Rectangle, Wall
from endplate.fe_models.meshing.grid import Box, grid_of
from endplate.fe_models.meshing.plan_mesh import PlanMesh, Zone, plan_mesh_of
from endplate.fe_models.solution import Floats, Ints, MeshLevel, Part

MAX_CELLS = 30_000
_TOE_HEIGHT = 0.05  # of the leg: a fillet is a brick that is all but closed at its toe
_RIB_TIP = 0.15  # of the rib's length


@dataclass(frozen=True)
class Mesh:
    vertices: Floats
    hexahedra: Ints
    bulges: Floats  # [cell, 4, xy]: of the edges 0-1, 0-2, 1-3 and 2-3, and of those above them
    parts: Ints
    steels: tuple[Steel, ...]  # of each cell
    bolts: Ints  # each cell's bolt, as an index into `boxes`, or -1
    boxes: tuple[Box, ...]
    # Named sets of cells: plate, flange and web (the column's), loaded_end, elastic.
    cells: dict[str, Ints]
    # Faces that may touch, as corners [pair, (first, second), 4]: heads, nuts, holes, support.
    pairs: dict[str, Ints]

    @property
    def yielding_beam(self) -> Ints:
        """The beam's cells, but for its elastic end."""
        return np.setdiff1d(np.flatnonzero(self.parts == Part.BEAM), self.cells["elastic"])


def mesh_of(geometry: Geometry, level: MeshLevel | Density) -> Mesh:
    density = density_of(geometry, level) if isinstance(level, str) else level
    grid = grid_of(geometry, density)
    in_plan = sum(s.count for s in grid.across) * sum(s.count for s in grid.along)
    _refuse_past_limit(in_plan * density.layers * (3 if geometry.column_flange else 1))
    plan = plan_mesh_of(geometry, grid, density)
    stack = _Stack(plan, rounded(plan, geometry))
    plate = _add_plate(stack, geometry, density)
    _add_beam(stack, geometry, density)
    below = 0
    if geometry.support.column and geometry.column_flange:
        below = density.layers
        flange = _add_column(
            stack, geometry, geometry.support.column, geometry.column_flange, density
        )
        both = plate & flange
        stack.pairs["support"] = stack.facing(plan.quads[both], ("joint", 0), ("column", 0))
    _add_bolts(stack, geometry, density.layers, below)
    mesh = stack.finished(grid.boxes)
    _refuse_past_limit(len(mesh.hexahedra))
    return mesh


def _refuse_past_limit(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"mesh: this joint needs about {cells:,} cells, and the limit is {MAX_CELLS:,}. "
            "Use a coarser mesh or fewer bolts."
        )


class _Stack:
    """Layers of cells between named levels. Cells that share a level share its vertices."""

    def __init__(self, plan: PlanMesh, points: Floats) -> None:
        self.plan, self.points = plan, points
        self.plans: dict[Hashable, Floats] = {}  # for levels that do not lie over `points`
        self.centres = plan.points[plan.quads].mean(axis=1)
        self.heights: dict[Hashable, Floats | float] = {}
        self.pairs: dict[str, Ints] = {}
        self._sets: dict[str, list[Ints]] = {}
        self._layers: list[tuple[Ints, Ints, Ints]] = []
        self._steels: list[Steel] = []

    def zone(self, *zones: Zone) -> NDArray[np.bool_]:
        return np.isin(self.plan.zones, zones)

    def vertices(self, points: Ints, level: Hashable) -> Ints:
        return points + list(self.heights).index(level) * len(self.plan.points)

    def facing(self, quads: Ints, first: Hashable, second: Hashable) -> Ints:
        return np.stack([self.vertices(quads, first), self.vertices(quads, second)], axis=1)

    def add(
        self,
        where: NDArray[np.bool_],
        levels: Sequence[Hashable],
        part: Part,
        steel: Steel,
        *sets: str,
    ) -> None:
        """`levels` run upwards."""
        quads = self.plan.quads[where][:, [0, 1, 3, 2]]
        bolts = self.plan.bolts[where] if part in (Part.SHANK, Part.HEAD) else -np.ones(len(quads))
        for low, high in pairwise(levels):
            cells = np.hstack([self.vertices(quads, low), self.vertices(quads, high)])
            self._layers.append((cells, np.full(len(quads), part), bolts.astype(np.int64)))
            for name in sets:
                self._sets.setdefault(name, []).append(len(self._steels) + np.arange(len(quads)))
            self._steels += [steel] * len(quads)

    def finished(self, boxes: tuple[Box, ...]) -> Mesh:
        cells, parts, bolts = (np.concatenate(column) for column in zip(*self._layers, strict=True))
        used, hexahedra = np.unique(cells, return_inverse=True)
        xy = np.vstack([self.plans.get(level, self.points) for level in self.heights])
        z = np.concatenate([np.broadcast_to(h, len(self.points)) for h in self.heights.values()])
        edges = np.sort(cells[:, [[0, 1], [0, 2], [1, 3], [2, 3]]] % len(self.points)).reshape(
            -1, 2
        )
        straight = np.zeros(2)
        bulges = np.array([self.plan.bulges.get((a, b), straight) for a, b in edges.tolist()])
        return Mesh(
            vertices=np.column_stack([xy[used], z[used]]),
            hexahedra=hexahedra.reshape(-1, 8),
            bulges=bulges.reshape(-1, 4, 2),
            parts=parts,
            steels=tuple(self._steels),
            bolts=bolts,
            boxes=boxes,
            cells={name: np.concatenate(groups) for name, groups in self._sets.items()},
            pairs={name: np.searchsorted(used, faces) for name, faces in self.pairs.items()},
        )


def _holed(stack: _Stack, rectangle: Rectangle) -> NDArray[np.bool_]:
    return stack.zone(Zone.OPEN, Zone.SURROUND, Zone.BEARING) & rectangle.holds(stack.centres)


def _add_plate(stack: _Stack, geometry: Geometry, density: Density) -> NDArray[np.bool_]:
    levels = [("joint", k) for k in range(density.layers + 1)]
    stack.heights.update(zip(levels, np.linspace(0, geometry.thickness, len(levels)), strict=True))
    where = _holed(stack, geometry.plate)
    stack.add(where, levels, Part.PLATE, geometry.steel, "plate")
    return where


def _fillet_heights(stack: _Stack, walls: Sequence[Wall], bare: float) -> Floats:
    """The top of the first layer off a plate: a leg up each wall, sloping to the toes."""
    points = stack.plan.points
    heights = np.zeros(len(points))
    for wall in (wall for wall in walls if wall.leg > 0):
        # By cell, since a toe may have been moved a little to share a grid line.
        reached = np.unique(stack.plan.quads[wall.toes.holds(stack.centres)])
        slope = np.clip(1 - wall.core.distance(points[reached]) / wall.leg, _TOE_HEIGHT, 1)
        heights[reached] = np.maximum(heights[reached], wall.leg * slope)
    for wall in (wall for wall in walls if wall.leg == 0):
        reached = np.unique(stack.plan.quads[wall.core.holds(stack.centres)])
        heights[reached] = np.maximum(heights[reached], bare)
    return heights


def _stations(first: float, marks: Sequence[float], growth: float, largest: float) -> list[float]:
    """Distances that grow from `first` and stop at each mark. Close marks are merged."""
    stations = [first]
    for mark in sorted(marks):
        last = stations[-1]
        if mark < 1.15 * last:
            continue
        count = max(1, round(log(mark / last) / log(growth)))
        for goal in last * (mark / last) ** (np.arange(1, count + 1) / count):
            pieces = max(1, round((goal - stations[-1]) / largest))
            stations += np.linspace(stations[-1], goal, pieces + 1)[1:].tolist()
    return stations


def _add_beam(stack: _Stack, geometry: Geometry, density: Density) -> None:
    walls, top = geometry.walls, geometry.thickness
    legs = [wall.leg for wall in walls if wall.leg > 0]
    bare = min(legs, default=cell_scale(geometry) / 2)
    marks = [m for wall in walls for m in (wall.start, wall.end) if 0 < m < inf]
    # A yielding flange ripples, and one over an access hole bends: long cells would stiffen both.
    flange_bends = geometry.beam_may_hinge or any(wall.start for wall in walls)
    growth = density.stub_growth ** (0.5 if flange_bends else 1)
    largest = geometry.depth * density.stub_growth / 10 if geometry.reversing else inf
    stations = _stations(max([bare, *legs]), [*marks, 0.8 * geometry.stub], growth, largest)
    stations.append(max(geometry.stub, 1.2 * stations[-1]))

    fillets = _fillet_heights(stack, walls, bare)
    taper = np.ones(len(fillets))
    for root, tip in (wall.taper for wall in walls if wall.taper):
        taper *= 1 - (1 - _RIB_TIP) * np.clip((stack.plan.points[:, 1] - root) / (tip - root), 0, 1)
    levels: list[Hashable] = [("joint", density.layers)]
    for k, station in enumerate(stations):
        levels.append(("beam", k))
        stack.heights[levels[-1]] = top + fillets + (k > 0) * (station - fillets) * taper

    def level_at(distance: float) -> int:
        return 1 + int(np.abs(np.array(stations) - distance).argmin())

    free = stack.zone(Zone.OPEN)
    for wall in walls:
        where = free & wall.core.holds(stack.centres)
        free &= ~where
        first = level_at(wall.start) if wall.start else 0
        if wall.end < inf:
            stack.add(where, levels[: level_at(wall.end) + 1], wall.part, wall.steel)
        else:
            stack.add(where, levels[first:-1], wall.part, wall.steel)
            stack.add(where, levels[-2:], wall.part, wall.steel, "loaded_end", "elastic")
    welded = np.any([wall.toes.holds(stack.centres) for wall in walls], axis=0)
    # Weld metal is at least as strong as what it joins.
    steel = max((geometry.steel, *(wall.steel for wall in walls)), key=lambda s: s.fy)
    stack.add(free & welded & geometry.plate.holds(stack.centres), levels[:2], Part.WELD, steel)
    if geometry.root_radius:
        _add_root_fillets(stack, geometry, levels[1:])


def _add_root_fillets(stack: _Stack, geometry: Geometry, levels: Sequence[Hashable]) -> None:
    """The cell in each corner of web and flange runs along the beam, with the fillet's area."""
    plan, (top, bottom, web) = stack.plan, (wall.core for wall in geometry.walls[:3])
    area, moved = (1 - pi / 4) * geometry.root_radius**2, stack.points.copy()
    for corner, inwards in (((web.x1, top.y1), (1, 1)), ((web.x1, bottom.y0), (1, -1))):
        offsets = (plan.points[plan.quads] - corner) * inwards
        where = (np.abs(offsets).sum(axis=2) < 1e-6).any(axis=1) & (offsets > -1e-6).all(
            axis=(1, 2)
        )
        where &= stack.zone(Zone.OPEN)
        if where.sum() != 1:
            continue
        (offset,), (quad,) = offsets[where], plan.quads[where]
        sides = offset.max(axis=0)
        sides *= min(1.0, sqrt(area / (0.6 * sides.prod())))  # 0.6 keeps the cell convex
        shape = (offset > 1e-6) * sides
        shape[(offset > 1e-6).all(axis=1)] *= area / sides.prod()
        moved[quad] = corner + shape * inwards
        stack.add(where, levels[:-1], Part.BEAM, geometry.walls[0].steel)
        stack.add(where, levels[-2:], Part.BEAM, geometry.walls[0].steel, "loaded_end", "elastic")
    stack.plans.update(dict.fromkeys(levels[1:], moved))


def _add_column(
    stack: _Stack, geometry: Geometry, column: Column, flange: Rectangle, density: Density
) -> NDArray[np.bool_]:
    """The web borrows the grid line nearest its face, and bends it into place level by level."""
    tf, layers, plan = column.flange_thickness, density.layers, stack.plan
    web, *stiffeners = geometry.column_walls
    gridded = stack.zone(Zone.OPEN, Zone.BLANK)
    xs = np.unique(plan.points[plan.quads[gridded], 0].round(7))
    face = 1 + int(np.abs(xs[1:] - web.core.x1).argmin())
    toe = max(face + 1, int(np.abs(xs - web.toes.x1).argmin()))
    x = plan.points[:, 0]
    bend = np.outer(np.interp(x, xs[[0, face, toe]], [0, web.core.x1 - xs[face], 0]), (1, 0))

    bare = web.leg or tf / 2
    at_root = x < xs[toe if web.leg else face] + 1e-6
    root = at_root * bare * np.interp(x, xs[[face, toe]], [1, _TOE_HEIGHT])
    fillets = np.clip(_fillet_heights(stack, stiffeners, bare), root, bare)
    if not column.stiffener_weld:  # or the plates' corners would lift the root fillet beside them
        fillets[at_root] = root[at_root]
    in_stiffener, welded = np.zeros((2, len(plan.quads)), bool)
    for wall in stiffeners:
        in_stiffener |= gridded & wall.core.holds(stack.centres)
        welded |= stack.zone(Zone.OPEN) & wall.toes.holds(stack.centres)
    middle = max(column.depth / 2 - tf, 1.5 * bare)
    half = _stations(bare, [middle], 2 * density.stub_growth, inf)
    depths: list[Floats | float] = [*np.linspace(0, tf, layers + 1), tf + fillets]
    depths += [tf + station for station in half[1:]]
    if column.sides == 1:
        depths += [column.depth - tf - bare, column.depth - tf, column.depth]
    levels = [("column", k) for k in range(len(depths))]
    stack.heights.update(zip(levels, (-depth for depth in depths), strict=True))
    for k, level in enumerate(levels):
        stack.plans[level] = stack.points + min(k / layers, 1) * bend

    # The cells that carry the supports stay elastic.
    ys = plan.points[plan.quads, 1]
    ends = (ys.min(axis=1) < flange.y0 + 1e-6) | (ys.max(axis=1) > flange.y1 - 1e-6)

    def add(where: NDArray[np.bool_], first: int, last: int, *sets: str) -> None:
        upwards = levels[first : last + 1][::-1]
        stack.add(where & ~ends, upwards, Part.COLUMN, column.steel, *sets)
        stack.add(where & ends, upwards, Part.COLUMN, column.steel, "elastic")

    def up_to(line: int) -> NDArray[np.bool_]:
        return gridded & flange.holds(stack.centres) & (stack.centres[:, 0] < xs[line])

    near, last = _holed(stack, flange), len(levels) - 1
    add(near, 0, layers, "flange")
    add(up_to(face), layers, last - 2 * (column.sides == 1), "web")
    add(in_stiffener & ~up_to(face), layers, last - 2 * (column.sides == 1))
    if web.leg:
        welded |= up_to(toe)
    roots = welded & flange.holds(stack.centres) & ~up_to(face) & ~in_stiffener
    add(roots, layers, layers + 1, "web")
    if column.sides == 1:
        # The far flange only frames the panel: the web flares into it, and one cell spans it.
        wide = np.interp(x, xs[[0, face, face + 1]], [0, web.toes.x1, flange.x1])
        for level in levels[-2:]:
            stack.plans[level] = np.column_stack([wide, plan.points[:, 1]])
        add(up_to(face), last - 2, last - 1, "web")
        add(up_to(face + 1), last - 1, last)
    return near


def _add_bolts(stack: _Stack, geometry: Geometry, layers: int, below: int) -> None:
    """A shank of the stress area, with an elastic head. A splice's mid-plane cuts it."""
    bolts, support, plan = geometry.bolts, geometry.support, stack.plan
    shank, head = stack.zone(Zone.SHANK), stack.zone(Zone.SHANK, Zone.CLEARANCE, Zone.BEARING)
    # The washer is part of the head, and the shank runs on through its bore.
    washer = np.zeros(len(plan.points))
    washer[plan.quads[shank]] = bolts.washer_thickness
    height = (bolts.head_height + bolts.nut_height) / 2 + bolts.washer_thickness
    bearing = plan.quads[stack.zone(Zone.BEARING)]
    holes = []
    sides = [(1, geometry.thickness, "joint", "heads")]
    if support.column:
        sides.append((-1, support.column.flange_thickness, "column", "nuts"))
    elif support.kind == "rigid":
        for k in (1, 2):
            stack.heights["bolt", -k] = -k / 2 * support.thickness
        below = 2
    for sign, grip, body, name in sides:
        for k in range(layers + 1):
            stack.heights["bolt", sign * k] = sign * (grip + washer) * k / layers
        stack.heights[name] = sign * (grip + height)
        seat = ("bolt", sign * layers)
        stack.add(head, [seat, name][::sign], Part.HEAD, bolts.steel, "elastic")
        stack.pairs[name] = stack.facing(bearing, seat, (body, layers))
        for k in range(layers):
            wall, stem = plan.hole_sides[:, :2], plan.hole_sides[:, 2:]
            faces = (
                [stack.vertices(wall, (body, j)) for j in (k, k + 1)],
                [stack.vertices(stem, ("bolt", sign * j)) for j in (k, k + 1)],
            )
            holes.append(np.stack([np.hstack(face) for face in faces], axis=1))
    stack.pairs["holes"] = np.concatenate(holes)
    stack.add(shank, [("bolt", k) for k in range(-below, layers + 1)], Part.SHANK, bolts.steel)
