"""3D scenes in PyVista. Without working OpenGL these can crash, so see `rendering` first."""

import numpy as np
import pyvista as pv

from endplate.connection.joint import Joint
from endplate.fe_models.solution import Fields
from endplate.postprocess.figures.plan_shapes import plate_bounds
from endplate.postprocess.files.scales import (
    Field,
    Scale,
    magnification,
    scale_for,
    shown_step,
    stored_steps,
)
from endplate.postprocess.results.display import Display, significant
from endplate.postprocess.results.results import VerifyResult
from endplate.postprocess.view3d.skin import Skin, contact_face, whole_joint

# Directions from the joint to the camera. Up is -y, so the tension flange is on top.
Direction = tuple[float, float, float]
_FROM_THE_BEAM = (0.8, -0.3, 1.0)
_OBLIQUE = (1.0, -0.3, 0.6)
_FROM_THE_SUPPORT = (-0.6, -0.3, -1.0)
_FROM_THE_SIDE = (1.0, 0.0, 0.0)
_ALONG_THE_WEB = (0.0, -1.0, 0.0)
_UP = (0.0, -1.0, 0.0)
_INK = "#16222e"


class Body:
    """A skin in a plotter, which can be moved from step to step."""

    def __init__(self, fields: Fields, skin: Skin, field: Field, scale: Scale, warp: float) -> None:
        self.fields, self.skin, self.field, self.scale, self.warp = fields, skin, field, scale, warp
        points = skin.positions(fields.points)
        self.surface = pv.PolyData.from_regular_faces(points, skin.triangles)
        rims = skin.faces[:, [*range(8), 0]]
        loops = np.column_stack([np.full(len(rims), 9), rims])
        self.edges = pv.PolyData(points, lines=loops.ravel())

    def move_to(self, step: int) -> None:
        moved = self.fields.points + self.warp * _at(self.fields, "displacement", step)
        self.surface.points = self.edges.points = self.skin.positions(moved)
        values = _at(self.fields, self.field, step)
        self.surface.point_data[self.field] = self.skin.values(values) * self.scale.factor

    def add_to(self, plotter: pv.Plotter, lit: bool, legend: bool = False) -> None:
        title = f"{self.scale.title}; the last colour also covers all above\n"
        bar = {"title": title, "color": _INK, "fmt": "%g", "n_labels": 6}
        layout = {"position_x": 0.56, "position_y": 0.04, "width": 0.4, "height": 0.06}
        surface = plotter.add_mesh(
            self.surface,
            scalars=self.field,
            cmap=list(self.scale.colours),
            clim=(0, self.scale.top),
            lighting=lit,
            # Unlit, the two must add up to 1 for the colours to be the legend's.
            ambient=0.42 if lit else 0.0,
            diffuse=0.68 if lit else 1.0,
            show_scalar_bar=legend,
            scalar_bar_args=bar | layout | {"title_font_size": 15, "label_font_size": 15},
        )
        edges = plotter.add_mesh(self.edges, color=_INK, opacity=0.3 if lit else 0.08)
        # The edges lie in the surface, and would flicker in and out of it.
        edges.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        surface.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 2)


def close_up(result: VerifyResult) -> tuple[pv.Plotter, Body]:
    """One plate and a short length of its beam, so that the bolts and the plate can be seen."""
    half, top, bottom = plate_bounds(result.joint)
    skin = whole_joint(_fields(result), False, reach=0.25 * max(2 * half, bottom - top))
    return _still(result, _body(result, skin, "von_mises", None), _FROM_THE_BEAM)


def profile(result: VerifyResult) -> tuple[pv.Plotter, Body]:
    """The joint from where its opening shows."""
    half, top, bottom = plate_bounds(result.joint)
    skin = whole_joint(
        _fields(result), _is_paired(result), reach=0.35 * max(2 * half, bottom - top)
    )
    direction = _FROM_THE_SIDE if isinstance(result.joint, Joint) else _ALONG_THE_WEB
    return _still(result, _body(result, skin, "plastic_strain", None), direction)


def plan(result: VerifyResult, field: Field, step: int) -> tuple[pv.Plotter, Body]:
    """The undeformed contact face, filling the image exactly so that it can be drawn over."""
    fields = _fields(result)
    skin = contact_face(fields)
    on_face = _at(fields, field, step)[np.unique(skin.half_faces)]
    body = Body(fields, skin, field, scale_for(field, result.joint, on_face), warp=0)
    body.move_to(step)
    half, top, bottom = plate_bounds(result.joint)
    pixels = 1100 / max(2 * half, bottom - top)
    size = [round(2 * half * pixels), round((bottom - top) * pixels)]
    plotter = pv.Plotter(off_screen=True, window_size=size)
    body.add_to(plotter, lit=False)
    middle = (top + bottom) / 2
    plotter.camera_position = [(0, middle, -4 * half), (0, middle, 0), _UP]
    plotter.camera.parallel_projection = True
    plotter.camera.parallel_scale = (bottom - top) / 2
    plotter.renderer.ResetCameraClippingRange()
    return plotter, body


def viewer(
    result: VerifyResult, field: Field, step: int, warp: float | None, off_screen: bool
) -> pv.Plotter:
    """The whole joint with a legend, a caption and a slider over the steps."""
    plotter = pv.Plotter(off_screen=off_screen, window_size=[1280, 900], title="endplate")
    fields, on_contact_face = _fields(result), field == "contact_pressure"
    skin = contact_face(fields) if on_contact_face else whole_joint(fields, _is_paired(result))
    body = _body(result, skin, field, warp)
    steps = stored_steps(fields)

    def go_to(position: float) -> None:
        nearest = min(steps, key=lambda stored: abs(stored - position))
        body.move_to(nearest)
        caption = _caption(result, nearest, body.warp)
        plotter.add_text(caption, font_size=11, color=_INK, name="caption")

    go_to(step)
    body.add_to(plotter, lit=True, legend=True)
    _aim(plotter, _FROM_THE_SUPPORT if on_contact_face else _OBLIQUE)
    if last := steps[-1]:
        plotter.add_slider_widget(
            go_to,
            rng=(0, last),
            value=step,
            title="Step",
            pointa=(0.05, 0.08),
            pointb=(0.42, 0.08),
            color=_INK,
            fmt="%.0f",
            style="modern",
            tube_width=0.012,
            title_height=0.022,
            interaction_event="always",
        )
    return plotter


def _body(result: VerifyResult, skin: Skin, field: Field, warp: float | None) -> Body:
    fields, step = _fields(result), shown_step(result.solution)
    scale = scale_for(field, result.joint, _at(fields, field, step))
    return Body(fields, skin, field, scale, magnification(fields, step) if warp is None else warp)


def _still(result: VerifyResult, body: Body, direction: Direction) -> tuple[pv.Plotter, Body]:
    plotter = pv.Plotter(off_screen=True, window_size=[1400, 1200])
    body.move_to(shown_step(result.solution))
    body.add_to(plotter, lit=True)
    _aim(plotter, direction)
    return plotter, body


def _is_paired(result: VerifyResult) -> bool:
    return not isinstance(result.joint, Joint) or result.joint.support.kind == "splice"


def _fields(result: VerifyResult) -> Fields:
    assert result.solution.fields is not None
    return result.solution.fields


def _at(fields: Fields, name: str, step: int) -> np.ndarray:
    return getattr(fields, name)[stored_steps(fields).index(step)]


def _aim(plotter: pv.Plotter, direction: Direction) -> None:
    plotter.camera_position = [
        direction,
        (0, 0, 0),
        (0, 0, 1) if direction == _ALONG_THE_WEB else _UP,
    ]
    plotter.camera.parallel_projection = True
    plotter.renderer.ResetCamera()


def _caption(result: VerifyResult, step: int, warp: float) -> str:
    show, solution = Display.of(result.joint), result.solution
    moved = significant(solution.deformation[step] * show.deformation_scale, 3)
    cycle = f", cycle {solution.cycling.cycle[step]}" if solution.cycling and step else ""
    caption = (
        f"Step {step}{cycle}: {show.text(solution.load[step], show.load)} "
        f"at {moved} {show.deformation_unit}\nDisplacements x {warp:g}"
    )
    unfinished = "\nUnfinished solve: the last step is not a capacity"
    return caption if solution.status == "complete" else caption + unfinished
