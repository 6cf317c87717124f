"""The process that `rendering` starts: draws a saved result off screen."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from PIL import Image

from endplate.postprocess.files.read_result import load_result
from endplate.postprocess.files.scales import mechanism_step, shown_step
from endplate.postprocess.results.results import VerifyResult
from endplate.postprocess.view3d import scene


def report_pictures(result: VerifyResult, folder: Path) -> None:
    scenes = {
        "deformed": lambda: scene.close_up(result),
        "side": lambda: scene.profile(result),
        "pressure": lambda: scene.plan(result, "contact_pressure", shown_step(result.solution)),
        "strain": lambda: scene.plan(result, "plastic_strain", mechanism_step(result.solution)),
    }
    legends = {}
    for name, make in scenes.items():
        plotter, body = make()
        pixels = _capture(plotter)
        image = Image.fromarray(_cropped(pixels) if body.warp else pixels)
        image.quantize(256, dither=Image.Dither.NONE).save(folder / f"{name}.png")
        legends[name] = {"scale": asdict(body.scale), "warp": body.warp}
    (folder / "legends.json").write_text(json.dumps(legends), encoding="utf-8")


def _capture(plotter: pv.Plotter) -> np.ndarray:
    try:
        pixels = np.asarray(plotter.screenshot(return_img=True))
    finally:
        plotter.close()
    if pixels.min() == pixels.max():
        raise RuntimeError("OpenGL drew a blank picture")
    return pixels


def _cropped(pixels: np.ndarray) -> np.ndarray:
    rows, columns = np.nonzero((pixels != pixels[0, 0]).any(axis=2))
    return pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def main(job: dict[str, Any]) -> None:
    result, out = load_result(job["result"], fields=True), Path(job["out"])
    if job["view"] is None:
        report_pictures(result, out)
    else:
        Image.fromarray(_capture(scene.viewer(result, **job["view"], off_screen=True))).save(out)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
