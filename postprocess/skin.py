"""The visible surface of the half model, mirrored into the whole joint."""

from dataclasses import dataclass

import numpy as np

from fe_models.solution import Fields, Floats, Ints, Part

# Each face of VTK's quadratic hexahedron: corner and mid-edge nodes in turn, facing outwards.
_FACES = np.array(
    [
        [0, 11, 3, 10, 2, 9, 1, 8],
        [4, 12, 5, 13, 6, 14, 7, 15],
        [0, 8, 1, 17, 5, 12, 4, 16],
        [1, 9, 2, 18, 6, 13, 5, 17],
        [2, 10, 3, 19, 7, 14, 6, 18],
        [3, 11, 0, 16, 4, 15, 7, 19],
    ]
)
_TRIANGLES = np.array([[7, 0, 1], [1, 2, 3], [3, 4, 5], [5, 6, 7], [1, 3, 5], [5, 7, 1]])
_ON_PLANE = 1e-3  # mm


@dataclass(frozen=True)
class Skin:
    """Faces over numbered copies of the half model's nodes, one copy for each mirror image."""

    faces: Ints  # [face, 8]
    mirrors: Floats  # [copy, xyz], each 1 or -1

    @property
    def triangles(self) -> Ints:
        return self.faces[:, _TRIANGLES].reshape(-1, 3)

    def positions(self, half: np.ndarray) -> Floats:
        return np.concatenate([half * mirror for mirror in self.mirrors])

    def values(self, half: np.ndarray) -> Floats:
        return np.tile(half.astype(np.float64), len(self.mirrors))


def whole_joint(fields: Fields, both_sides: bool) -> Skin:
    """`both_sides` adds the other beam of a splice, or the other tee."""
    faces = _outer_faces(fields.cells)
    faces = faces[np.abs(fields.points[faces, 0]).max(axis=1) > _ON_PLANE]
    return _mirrored(fields, faces, (1, -1) if both_sides else (1,))


def contact_face(fields: Fields) -> Skin:
    faces = _outer_faces(fields.cells[fields.parts == Part.PLATE])
    return _mirrored(fields, faces[np.abs(fields.points[faces, 2]).max(axis=1) < _ON_PLANE], (1,))


def _outer_faces(cells: Ints) -> Ints:
    faces = cells[:, _FACES].reshape(-1, 8)
    corners = np.sort(faces[:, ::2], axis=1)
    _, first, count = np.unique(corners, axis=0, return_index=True, return_counts=True)
    return faces[first[count == 1]]


def _mirrored(fields: Fields, faces: Ints, z_signs: tuple[int, ...]) -> Skin:
    mirrors = np.array([(x, 1, z) for z in z_signs for x in (1, -1)], dtype=np.float64)
    turned = faces[:, [0, 7, 6, 5, 4, 3, 2, 1]]  # a reflection turns a face inside out
    copies = [
        (faces if mirror.prod() > 0 else turned) + copy * len(fields.points)
        for copy, mirror in enumerate(mirrors)
    ]
    return Skin(np.concatenate(copies), mirrors)
