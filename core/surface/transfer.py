"""Carrying values from a mesh to points on or near it."""

import numpy as np

from ..arrays import Floats, Ints, dot, norm, unit
from .distance import _samples
from .mesh import Mesh

_CANDIDATES = 16
_CHUNK = 20_000


def barycentric(mesh: Mesh, faces: Ints, points: Floats) -> Floats:
    """(..., 3): the corners' weights for each point's foot in its face's plane."""
    arms = points[..., None, :] - mesh.vertices[mesh.triangles[faces]]
    areas = dot(np.cross(mesh.sides[faces], arms), mesh.face_normals[faces][..., None, :])
    return np.roll(areas, -1, axis=-1) / areas.sum(axis=-1, keepdims=True)


class Locator:
    """Finds the closest point of a mesh. Faces without area are passed over."""

    def __init__(self, mesh: Mesh) -> None:
        from scipy.spatial import KDTree

        self.mesh = mesh
        proper = np.flatnonzero(mesh.areas > 1e-12 * mesh.areas.max())
        owner, samples = _samples(Mesh(mesh.vertices, mesh.triangles[proper]))
        self._owner, self._tree = proper[owner], KDTree(samples)

    def __call__(self, points: Floats) -> tuple[Ints, Floats]:
        """The face (k,) that is closest to each point, and its corners' weights (k, 3) there."""
        pieces = [self._locate(points[i : i + _CHUNK]) for i in range(0, len(points), _CHUNK)]
        return np.concatenate([p[0] for p in pieces]), np.concatenate([p[1] for p in pieces])

    def _locate(self, points: Floats) -> tuple[Ints, Floats]:
        mesh, rows = self.mesh, np.arange(len(points))
        faces = self._owner[self._tree.query(points, k=_CANDIDATES)[1]]
        corners, sides = mesh.vertices[mesh.triangles[faces]], mesh.sides[faces]
        along = np.clip(dot(points[:, None, None] - corners, sides) / dot(sides, sides), 0, 1)
        start, end = np.eye(3), np.roll(np.eye(3), 1, axis=1)
        inner = barycentric(mesh, faces, points[:, None])
        # Four ways to be closest: on each side, and inside the face.
        ways = np.concatenate([start + along[..., None] * (end - start), inner[:, :, None]], axis=2)
        distances = norm(ways @ corners - points[:, None, None])
        distances[..., 3][(inner < 0).any(axis=2)] = np.inf
        pick, way = np.divmod(distances.reshape(len(points), -1).argmin(axis=1), 4)
        return faces[rows, pick], ways[rows, pick, way]


class Transfer:
    """Interpolates one row a vertex of `mesh` at the places closest to `points`."""

    def __init__(self, mesh: Mesh | Locator, points: Floats) -> None:
        locate = mesh if isinstance(mesh, Locator) else Locator(mesh)
        self.faces, self.weights = locate(points)
        self.corners = locate.mesh.triangles[self.faces]

    def values(self, array: Floats) -> Floats:
        return np.einsum("kc,kc...->k...", self.weights, array[self.corners])

    def directions(self, vectors: Floats) -> Floats:
        """Unit vectors, of which the signs mean nothing."""
        around = vectors[self.corners]
        nearest = around[np.arange(len(around)), self.weights.argmax(axis=1)]
        signs = np.where(dot(around, nearest[:, None]) < 0, -1, 1)
        return unit(np.einsum("kc,kci->ki", signs * self.weights, around))
