"""3D scenes in PyVista. Without working OpenGL these can crash, so see `rendering` first."""

import numpy as np
import pyvista as pv

from connection.joint import Joint
from fe_models.solution import Fields
from postprocess.display import Display, significant
from postprocess.outline import plate_bounds
from postprocess.results import VerifyResult
from postprocess.scales import Field, Scale, magnification, scale_for, shown_step
from postprocess.skin import Skin, contact_face, whole_joint

# Directions from the joint to the camera. Up is -y, so the tension flange is on top.
OBLIQUE, SIDE = (-1.0, -0.5, 0.72), (-1.0, 0.0, 0.0)
_UP = (0.0, -1.0, 0.0)
_INK = "#16222e"


class Body:
    """A skin in a plotter, which can be moved from step to step."""

    def __init__(self, fields: Fields, skin: Skin, field: Field, scale: Scale, warp: float) -> None:
        self.fields, self.skin, self.field, self.scale, self.warp = fields, skin, field, scale, warp
        points = skin.positions(fields.points)
        self.surface = pv.PolyData.from_regular_faces(points, skin.triangles)
        loops = np.column_stack([np.full(len(skin.faces), 9), skin.faces, skin.faces[:, 0]])
        self.edges = pv.PolyData(points, lines=loops.ravel())

    def move_to(self, step: int) -> None:
        moved = self.fields.points + self.warp * self.fields.displacement[step]
        self.surface.points = self.edges.points = self.skin.positions(moved)
        values = getattr(self.fields, self.field)[step]
        self.surface.point_data[self.field] = self.skin.values(values) * self.scale.factor

    def add_to(self, plotter: pv.Plotter, lit: bool, legend: bool = False) -> None:
        bar = {"title": self.scale.title, "color": _INK, "fmt": "%g", "n_labels": 6}
        layout = {"position_x": 0.56, "position_y": 0.04, "width": 0.4, "height": 0.09}
        plotter.add_mesh(
            self.surface,
            scalars=self.field,
            cmap=list(self.scale.colours),
            clim=(0, self.scale.top),
            lighting=lit,
            ambient=0.45,
            diffuse=0.6,
            show_scalar_bar=legend,
            scalar_bar_args=bar | layout | {"title_font_size": 18, "label_font_size": 15},
        ).mapper.SetResolveCoincidentTopologyToPolygonOffset()
        plotter.add_mesh(self.edges, color=_INK, opacity=0.3 if lit else 0.1, lighting=False)


def deformed(
    result: VerifyResult, field: Field, direction: tuple[float, float, float]
) -> tuple[pv.Plotter, Body]:
    """The whole joint at the shown step, off screen."""
    plotter = pv.Plotter(off_screen=True, window_size=[1500, 1200])
    body = _joint_body(result, field, None)
    body.move_to(shown_step(result.solution))
    body.add_to(plotter, lit=True)
    _aim(plotter, direction)
    return plotter, body


def plan(result: VerifyResult, field: Field) -> tuple[pv.Plotter, Body]:
    """The undeformed contact face, filling the image exactly so that it can be drawn over."""
    fields, step = _fields(result), shown_step(result.solution)
    skin = contact_face(fields)
    on_face = skin.values(getattr(fields, field)[step])[np.unique(skin.faces)]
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
    body = _joint_body(result, field, warp)

    def go_to(position: float) -> None:
        body.move_to(round(position))
        caption = _caption(result, round(position), body.warp)
        plotter.add_text(caption, font_size=11, color=_INK, name="caption")

    go_to(step)
    body.add_to(plotter, lit=True, legend=True)
    # The pressure is on the plate's contact face, so look at that.
    _aim(plotter, (-0.6, -0.3, -1.0) if field == "contact_pressure" else OBLIQUE)
    plotter.camera.zoom(0.88)
    if last := len(result.solution.moment) - 1:
        plotter.add_slider_widget(
            go_to,
            (0, last),
            step,
            title="Step",
            pointa=(0.05, 0.08),
            pointb=(0.42, 0.08),
            color=_INK,
            fmt="%.0f",
            style="modern",
            title_height=0.022,
            interaction_event="always",
        )
    return plotter


def _joint_body(result: VerifyResult, field: Field, warp: float | None) -> Body:
    fields, joint, step = _fields(result), result.joint, shown_step(result.solution)
    scale = scale_for(field, joint, getattr(fields, field)[step])
    paired = not isinstance(joint, Joint) or joint.support.kind == "splice"
    skin = contact_face(fields) if field == "contact_pressure" else whole_joint(fields, paired)
    return Body(fields, skin, field, scale, magnification(fields, step) if warp is None else warp)


def _fields(result: VerifyResult) -> Fields:
    assert result.solution.fields is not None
    return result.solution.fields


def _aim(plotter: pv.Plotter, direction: tuple[float, float, float]) -> None:
    plotter.camera_position = [direction, (0, 0, 0), _UP]
    plotter.camera.parallel_projection = True
    plotter.renderer.ResetCamera()


def _caption(result: VerifyResult, step: int, warp: float) -> str:
    show, solution = Display.of(result.joint), result.solution
    moved = significant(solution.rotation[step] * show.deformation_scale, 3)
    caption = (
        f"Step {step}: {show.text(solution.moment[step], show.load)} "
        f"at {moved} {show.deformation_unit}\nDisplacements x {warp:g}"
    )
    unfinished = "\nUnfinished solve: the last step is not a capacity"
    return caption if solution.status == "complete" else caption + unfinished
