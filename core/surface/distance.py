"""Signed distance to a triangle mesh: exact, and smoothed for contact."""

from collections.abc import Callable
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Ints, dot, norm, scatter
from .mesh import Mesh

_CANDIDATES = 16
_CHUNK = 20_000


class SignedDistance:
    """Positive on the side of the normals, told by pseudonormals (Bærentzen and Aanæs 2005)."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        faces = np.repeat(mesh.face_normals[:, None], 3, axis=1)
        self.edge_normals = scatter(mesh.triangle_edges, faces, len(mesh.edges))
        self.owner, samples = _samples(mesh)
        self.tree = KDTree(samples)

    def closest(self, points: Floats) -> tuple[Floats, Floats]:
        """The signed distance (k,) and the closest point on the mesh (k, 3)."""
        pieces = [self._closest(points[i : i + _CHUNK]) for i in range(0, len(points), _CHUNK)]
        return np.concatenate([p[0] for p in pieces]), np.concatenate([p[1] for p in pieces])

    def _closest(self, points: Floats) -> tuple[Floats, Floats]:
        mesh = self.mesh
        faces = self.owner[self.tree.query(points, k=min(_CANDIDATES, len(self.owner)))[1]]
        arms = points[:, None, None] - mesh.vertices[mesh.triangles[faces]]
        sides, normals = mesh.sides[faces], mesh.face_normals[faces]
        along = np.clip(dot(arms, sides) / dot(sides, sides), 0, 1)
        # Four ways to be closest: to each side, and to the face itself.
        to_face = dot(arms[:, :, 0], normals)[..., None] * normals
        offsets = np.concatenate([arms - along[..., None] * sides, to_face[:, :, None]], axis=2)
        distances = norm(offsets)
        distances[..., 3][(dot(np.cross(sides, arms), normals[:, :, None]) < 0).any(axis=2)] = (
            np.inf
        )
        rows = np.arange(len(points))
        pick, way = np.divmod(distances.reshape(len(points), -1).argmin(axis=1), 4)
        face, side, offset = faces[rows, pick], np.minimum(way, 2), offsets[rows, pick, way]
        place = along[rows, pick, side]
        corner = mesh.triangles[face, (side + (place == 1)) % 3]
        outward = np.select(
            [(way == 3)[:, None], ((place > 0) & (place < 1))[:, None]],
            [mesh.face_normals[face], self.edge_normals[mesh.triangle_edges[face, side]]],
            mesh.normals[corner],
        )
        return np.copysign(norm(offset), dot(offset, outward)), points - offset


def _samples(mesh: Mesh) -> tuple[Ints, Floats]:
    """Points spread evenly over the faces, however long or large they are, and each one's face."""
    spacing = np.sqrt(mesh.areas.sum() / max(len(mesh.triangles), 4000))
    owner, corners = np.arange(len(mesh.triangles)), mesh.vertices[mesh.triangles]
    done: list[tuple[Ints, Floats]] = []
    while len(owner):
        lengths = norm(np.roll(corners, -1, axis=1) - corners)
        small = lengths.max(axis=1) <= 3 * spacing
        done.append((owner[small], corners[small].mean(axis=1)))
        order = (lengths[~small].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[~small], order[:, :, None], axis=1).transpose(1, 0, 2)
        halves = np.stack([a, (a + b) / 2, c], axis=1), np.stack([(a + b) / 2, b, c], axis=1)
        owner, corners = np.tile(owner[~small], 2), np.concatenate(halves)
    owner, points = np.concatenate([d[0] for d in done]), np.concatenate([d[1] for d in done])
    # Halving a thin face gives many samples at almost one place.
    cells = np.column_stack([owner, np.floor(points / (2 * spacing))])
    kept = np.unique(cells, axis=0, return_index=True)[1]
    return owner[kept], points[kept]


# Rows: a cubic B-spline's four weights in a cell, as polynomials in 1, t, t², t³.
_SPLINE = np.array([[1, -3, 3, -1], [4, 0, -6, 3], [1, 3, 3, -3], [0, 0, 0, 1]]) / 6
_AXES = np.array([1 << 40, 1 << 20, 1])
_STENCIL = np.array(list(product(range(-1, 3), repeat=3))) @ _AXES
_MIDDLE = 1 << 19


class SmoothDistance:
    """A cubic spline through the signed distance on a grid, which is filled in where it is read.

    Facets would give a sliding shell a ridge to balance on at every edge. The spline has two
    continuous derivatives, keeps planes and gentle curves, and rounds what is finer than a cell.
    """

    def __init__(self, mesh: Mesh, cell: float) -> None:
        self.exact, self.cell, self.origin = SignedDistance(mesh), cell, mesh.centroid
        self._samples, self._coefficients = _Table(), _Table()

    def __call__(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The distance (k,), its gradient (k, 3) and its Hessian (k, 3, 3)."""
        place = np.clip((points - self.origin) / self.cell, 4 - _MIDDLE, _MIDDLE - 5)
        corner = np.floor(place)
        keys = ((corner.astype(np.int64) + _MIDDLE) @ _AXES)[:, None] + _STENCIL
        values = self._coefficients.read(keys, self._sharpened).reshape(-1, 4, 4, 4)
        t = (place - corner).T
        one = np.ones_like(t)
        powers = [
            [one, t, t**2, t**3],
            [0 * t, one, 2 * t, 3 * t**2],
            [0 * t, 0 * t, 2 * one, 6 * t],
        ]
        x, y, z = np.einsum("wp,opak->akow", _SPLINE, np.array(powers))
        # orders[k, a, b, c] is the derivative of order a in x, b in y and c in z.
        orders = np.einsum("kcl,kijl->kijc", z, values)
        orders = np.einsum("kai,kibc->kabc", x, np.einsum("kbj,kijc->kibc", y, orders))
        unit = np.eye(3, dtype=int)
        gradient = orders[:, unit[0], unit[1], unit[2]] / self.cell
        a, b, c = unit[:, :, None] + unit[:, None]
        return orders[:, 0, 0, 0], gradient, orders[:, a, b, c] / self.cell**2

    def _sharpened(self, keys: Ints) -> Floats:
        """f − Δf/6 undoes the spline's own blur, so that a curved obstacle keeps its size."""
        around = self._samples.read(
            keys[:, None] + np.concatenate([[0], _AXES, -_AXES]), self._exact
        )
        return 2 * around[:, 0] - around[:, 1:].mean(axis=1)

    def _exact(self, keys: Ints) -> Floats:
        cells = keys[:, None] // _AXES % (1 << 20) - _MIDDLE
        return self.exact.closest(self.origin + self.cell * cells)[0]


class _Table:
    """Remembered values of a function of integer keys."""

    def __init__(self) -> None:
        self.keys, self.values = np.array([np.iinfo(np.int64).max]), np.zeros(1)

    def read(self, keys: Ints, compute: Callable[[Ints], Floats]) -> Floats:
        place = np.searchsorted(self.keys, keys)
        missing = np.unique(keys[self.keys[place] != keys])
        if len(missing):
            at = np.searchsorted(self.keys, missing)
            self.values = np.insert(self.values, at, compute(missing))
            self.keys = np.insert(self.keys, at, missing)
            place = np.searchsorted(self.keys, keys)
        return self.values[place]
