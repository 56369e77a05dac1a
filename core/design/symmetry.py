"""Finding a job's mirror planes, and keeping fields symmetric about them.

A job is symmetric where its surface is, and where stiff material helps as much at each point as
at that point's image. So a load that the mirror reverses counts too, as do load cases that swap.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import minimize_scalar
from scipy.spatial import KDTree

from ..numerics.arrays import Floats, dot, norm, unit
from ..surface.closest import FaceTree
from ..surface.mesh import Mesh
from ..surface.tangents import any_tangents
from ..surface.transfer import Transfer

ALIKE = 0.06  # the root mean square by which a field may differ from its image, over its own
ASTRAY = 0.25  # of an edge: how far the surface's image may lie from it
ROUND = 0.05  # two moments of inertia that differ by less do not fix the planes between them
ANGLES, SAMPLES, MOST_PLANES = 120, 300, 8
_SKEW = np.array([0.83, 0.47, 0.29])  # lies in no usual plane

Field = tuple[Floats, int]  # values at the vertices, and their spin: see `Smoother`


@dataclass(frozen=True, eq=False)
class Plane:
    point: Floats
    normal: Floats

    def turn(self, vectors: Floats) -> Floats:
        return vectors - 2 * (vectors @ self.normal)[..., None] * self.normal

    def image(self, points: Floats) -> Floats:
        return self.point + self.turn(points - self.point)


class Symmetry:
    """Takes the mean of a field and its mirror images. The vertices need not be symmetric."""

    def __init__(self, mesh: Mesh | FaceTree, planes: Sequence[Plane]) -> None:
        tree = mesh if isinstance(mesh, FaceTree) else FaceTree(mesh)
        self._mesh, self._planes = tree.mesh, planes
        self._images = [Transfer(tree, plane.image(tree.mesh.vertices)) for plane in planes]
        self._matrices: dict[int, list[sparse.csr_matrix]] = {}

    def __call__(self, values: Floats, spin: int = 0) -> Floats:
        for matrix in self._of_spin(spin):
            values = (values + matrix @ values.conj()) / 2
        return values

    def pull_back(self, gradient: Floats, spin: int = 0) -> Floats:
        for matrix in reversed(self._of_spin(spin)):
            gradient = (gradient + matrix.T @ gradient.conj()) / 2
        return gradient

    def _of_spin(self, spin: int) -> list[sparse.csr_matrix]:
        if spin not in self._matrices:
            self._matrices[spin] = [
                self._matrix(*each, spin) for each in zip(self._planes, self._images, strict=True)
            ]
        return self._matrices[spin]

    def _matrix(self, plane: Plane, image: Transfer, spin: int) -> sparse.csr_matrix:
        weights, count = image.weights, len(image.weights)
        if spin:
            frame = any_tangents(self._mesh)
            axes = frame + 1j * np.cross(self._mesh.normals, frame)
            turns = dot(plane.turn(frame)[image.corners], axes[:, None])
            weights = weights * np.exp(1j * spin * np.angle(turns))
        rows = 3 * np.arange(count + 1)
        return sparse.csr_matrix((weights.ravel(), image.corners.ravel(), rows), (count, count))


def fold(mesh: Mesh, planes: Sequence[Plane]) -> Transfer:
    """A map that reads each vertex's value at its mirror image on one side of all the planes."""
    points, inside = mesh.vertices, mesh.centroid + mesh.size * _SKEW
    for plane in list(planes) * len(planes):
        sides = ((each - plane.point) @ plane.normal for each in (points, inside))
        points = np.where((np.multiply(*sides) < 0)[:, None], plane.image(points), points)
    return Transfer(mesh, points)


def mirror_planes(mesh: Mesh, fields: Sequence[Field]) -> list[Plane]:
    """The planes about which the surface and all these fields are symmetric. The first field must
    be positive, and have no spin.
    """
    tree, areas = FaceTree(mesh), mesh.vertex_areas
    found: list[Plane] = []
    longest = np.percentile(mesh.edge_lengths, 90)
    for normal in _candidates(mesh, fields[0][0]):
        plane = Plane(mesh.centroid, normal)
        flat = np.abs((mesh.vertices - plane.point) @ normal).max() < longest
        if flat or any(abs(normal @ each.normal) > 0.99 for each in found):
            continue
        if tree.distances(plane.image(mesh.vertices)).max() > ASTRAY * longest:
            continue
        mean = Symmetry(tree, [plane])
        misses = ((2 * np.abs(mean(*field) - field[0]), np.abs(field[0])) for field in fields)
        if all(areas @ miss**2 <= ALIKE**2 * (areas @ size**2) for miss, size in misses):
            found.append(plane)
    return found


def _candidates(mesh: Mesh, values: Floats) -> Iterator[Floats]:
    """A mirror's normal is an axis of inertia, of the surface and of any field on it."""
    arms, areas = mesh.vertices - mesh.centroid, mesh.vertex_areas
    weights = areas * (1 + ROUND * values / (np.average(values, weights=areas) or 1.0))
    moments, axes = np.linalg.eigh((arms.T * weights) @ arms)
    tied = np.diff(moments) < ROUND * moments[1:]
    if not tied.any():
        yield from axes.T
        return
    lower = int(np.argmin(np.diff(moments) / moments[1:]))
    yield axes[:, 2 - 2 * lower]
    tree, chosen = KDTree(mesh.vertices), slice(None, None, 1 + len(arms) // SAMPLES)
    faces = FaceTree(mesh)

    def normal(angle: float) -> Floats:
        return unit(np.cos(angle) * axes[:, lower] + np.sin(angle) * axes[:, lower + 1])

    def miss(angle: float, exact: bool = True) -> float:
        images = Plane(mesh.centroid, normal(angle)).image(mesh.vertices[chosen])
        if exact:
            at = Transfer(faces, images)
            apart, there = norm(at.values(mesh.vertices) - images), at.values(values)
        else:
            apart, nearest = tree.query(images)
            there = values[nearest]
        unlike = np.abs(there - values[chosen]).mean() / (values.mean() or 1.0)
        return float(10 * apart.mean() / mesh.size + unlike)

    step = np.pi / ANGLES
    misses = np.array([miss(step * index, exact=False) for index in range(ANGLES)])
    around = np.array([np.roll(misses, shift) for shift in range(-5, 6)])
    dips = np.flatnonzero((misses <= around.min(axis=0)) & (misses < 0.7 * np.median(misses)))
    if not 0 < len(dips) <= MOST_PLANES:  # it is round, or has no symmetry
        yield from axes.T[lower : lower + 2]
        return
    for angle in step * dips:
        bounds = angle - 1.5 * step, angle + 1.5 * step
        yield normal(minimize_scalar(miss, bounds=bounds, options={"xatol": 1e-5}).x)
