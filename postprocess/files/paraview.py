"""The FE fields as one .vtu file a step, listed in a .pvd file. Always in mm and MPa."""

import re
from pathlib import Path

import meshio
import numpy as np

from endplate.connection.errors import InputError
from endplate.fe_models.solution import Fields
from endplate.postprocess.files.scales import stored_steps

COLLECTION = "result.pvd"
STEP_FILE = re.compile(r"result_step_\d{3,}\.vtu")

_ARRAYS = {
    "displacement": "displacement_mm",
    "plastic_strain": "plastic_strain",
    "von_mises": "von_mises_MPa",
    "contact_pressure": "contact_pressure_MPa",
}


def write_fields(fields: Fields, folder: Path) -> None:
    points = fields.points.astype(np.float32)
    cells = [("hexahedron20", fields.cells.astype(np.int32))]
    parts = {"part": [fields.parts.astype(np.uint8)]}
    entries = []
    for frame, step in enumerate(stored_steps(fields)):
        values = {saved: getattr(fields, name)[frame] for name, saved in _ARRAYS.items()}
        mesh = meshio.Mesh(points, cells, point_data=values, cell_data=parts)
        # zlib would take several times as long as everything else here.
        meshio.vtu.write(folder / _step_file(step), mesh, compression=None)
        # Time is the step's number: rotation would repeat in a cyclic run.
        entries.append(f'<DataSet timestep="{step}" file="{_step_file(step)}"/>\n')
    (folder / COLLECTION).write_text(
        '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n'
        f"<Collection>\n{''.join(entries)}</Collection>\n</VTKFile>\n",
        encoding="utf-8",
    )


def read_fields(folder: Path, steps: int, some_only: bool = False) -> Fields:
    """With `some_only`, the .pvd file says which of the steps have fields."""
    listed = _listed_steps(folder / COLLECTION, steps) if some_only else None
    meshes = [_read_step(folder / _step_file(step)) for step in listed or range(steps)]
    return Fields(
        points=meshes[0].points.astype(np.float64),
        cells=meshes[0].cells[0].data.astype(np.int64),
        parts=meshes[0].cell_data["part"][0].astype(np.int64),
        steps=np.array(listed, np.int64) if listed else None,
        **{
            name: np.stack([mesh.point_data[saved] for mesh in meshes])
            for name, saved in _ARRAYS.items()
        },
    )


def _listed_steps(path: Path, steps: int) -> list[int]:
    content = path.read_bytes() if path.is_file() else b""
    listed = [int(step) for step in re.findall(rb'timestep="(\d{1,9})"', content)]
    if not listed or max(listed) >= steps or b"</Collection>" not in content:
        raise InputError(f"{path} is missing or damaged; run `verify` again to write it")
    return listed


def _step_file(step: int) -> str:
    return f"result_step_{step:03d}.vtu"


def _read_step(path: Path) -> meshio.Mesh:
    if not path.is_file():
        raise InputError(f"{path} is missing; run `verify` again to write it")
    try:
        return meshio.vtu.read(path)
    except Exception as error:  # meshio passes on whatever its parsers raise
        raise InputError(f"{path} is damaged; run `verify` again to write it") from error
