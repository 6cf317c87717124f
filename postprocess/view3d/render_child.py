"""The process that `rendering` starts: draws the viewer's scene off screen."""

import json
import sys
from typing import Any

import numpy as np
from PIL import Image

from endplate.postprocess.files.read_result import load_result
from endplate.postprocess.view3d import scene


def main(job: dict[str, Any]) -> None:
    plotter = scene.viewer(load_result(job["result"], fields=True), **job["view"], off_screen=True)
    try:
        pixels = np.asarray(plotter.screenshot(return_img=True))
    finally:
        plotter.close()
    if pixels.min() == pixels.max():
        raise RuntimeError("OpenGL drew a blank picture")
    Image.fromarray(pixels).save(job["out"])


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
