"""The edges of bands as polygons on the surface, and distances from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ..numerics.arrays import Bools, Floats, Ints, dot, norm, scatter, unit
from ..numerics.cholesky import factor_matrix
from ..surface.mesh import Mesh
from ..surface.periodic import open_rim

_ALONG = np.linspace(0.1, 0.9, 5)[:, None, None]  # the places on each side that stand for it


@dataclass(frozen=True, eq=False)
class Outlines:
    """The inside is on the left of each side, seen along its normal."""

    points: Floats
    sides: Ints  # (k, 2)
    normals: Floats  # (k, 3) of the surface

    @classmethod
    def of_bands(cls, mesh: Mesh, level_set: Floats) -> "Outlines":
        inside = level_set[mesh.triangles] > 0
        following = np.roll(inside, -1, axis=1)
        edges = [mesh.triangle_edges[each] for each in (inside & ~following, following & ~inside)]
        crossed, sides = np.unique(np.transpose(edges), return_inverse=True)
        first, second = level_set[mesh.edges[crossed]].T
        steps = (first / (first - second))[:, None] * mesh.edge_vectors[crossed]
        normals = mesh.face_normals[(inside != following).any(axis=1)]
        return cls(mesh.vertices[mesh.edges[crossed, 0]] + steps, sides.reshape(-1, 2), normals)

    @classmethod
    def of_rim(cls, mesh: Mesh, site: Ints | None = None) -> "Outlines":
        sides = open_rim(mesh, site)
        return cls(mesh.vertices, sides, mesh.normals[sides[:, 0]])

    @cached_property
    def places(self) -> Floats:
        """(p, 3): points that lie closely along the sides."""
        return self._spread(self.points)

    @cached_property
    def inward(self) -> Floats:
        """(p, 3): the unit normal of the outline at each place."""
        ways = np.cross(self.normals, np.diff(self.points[self.sides], axis=1)[:, 0])
        both = np.repeat(ways[:, None], 2, axis=1)
        return unit(self._spread(unit(scatter(self.sides, both, len(self.points)))))

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.places)

    def nearest(self, points: Floats, reach: float) -> tuple[Floats, Ints]:
        """The distance to the nearest place, up to the reach; and that place, if it is within."""
        apart, place = self._tree.query(points, distance_upper_bound=reach)
        return np.minimum(apart, reach), place % len(self.places)

    def depths(self, mesh: Mesh, inside: Bools, edge: float, reach: float) -> Floats:
        """(n,): how far inside each vertex lies, up to the reach. `inside` says which were so
        before the outlines were smoothed, and `edge` is the mesh's usual length."""
        apart, nearest = self.nearest(mesh.vertices, reach)
        depths = dot(mesh.vertices - self.places[nearest], self.inward[nearest])
        # Only a vertex of a face that an outline crosses can change sides.
        beside = np.zeros_like(inside)
        beside[mesh.edges[np.not_equal(*inside[mesh.edges].T)]] = True
        plain = beside & (apart < 3 * edge) & (((depths > 0) == inside) | (apart < edge))
        return np.where(plain, depths, np.where(inside, 1, -1) * np.maximum(apart, edge / 4))

    def smoothed(self, length: float, most: float) -> "Outlines":
        """As a spline would be: (M + length⁴ L M⁻¹ L) p′ = M p, for the lengths M at the points.

        That takes out ripples of a few times the length, and keeps arcs. No point moves by more
        than `most`, and those on the rim stay.
        """
        points, sides = self.points, self.sides
        lengths = np.maximum(norm(np.diff(points[sides], axis=1)[:, 0]), 0.02 * length)
        where = np.repeat(np.arange(len(sides)), 2), sides.ravel()
        change = sparse.csr_matrix((np.tile([1.0, -1.0], len(sides)), where))
        bending = change.T @ sparse.diags(1 / lengths) @ change
        mass, ends = np.bincount(where[1], np.repeat(lengths / 2, 2)), np.bincount(where[1]) == 1
        stiffness = bending @ sparse.diags(length**4 * ~ends / mass) @ bending
        mass *= np.where(ends, 1e4, 1)
        solve = factor_matrix(stiffness + sparse.diags(mass))
        # What was taken off is smoothed too and put back, or small openings would shrink.
        taken = points - solve(mass[:, None] * points)
        taken -= solve(mass[:, None] * taken)
        return replace(self, points=points - taken / np.maximum(norm(taken) / most, 1)[:, None])

    def _spread(self, values: Floats) -> Floats:
        first, second = values[self.sides[:, 0]], values[self.sides[:, 1]]
        return (first + _ALONG * (second - first)).reshape(-1, 3)
