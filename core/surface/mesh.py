"""A triangle mesh and the geometry derived from it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, dot, norm, ranges, scatter, unit
from ..numerics.lazy import cached_property


@dataclass(frozen=True, eq=False)
class Mesh:
    """Side k of a triangle runs from its corner k to its corner k + 1."""

    vertices: Floats  # (n, 3) metres
    triangles: Ints  # (m, 3)

    @cached_property
    def _edge_table(self) -> tuple[Ints, Ints]:
        start = self.triangles.astype(np.int64)
        end = np.roll(start, -1, axis=1)
        count = len(self.vertices)
        keys = np.minimum(start, end) * count + np.maximum(start, end)
        unique, index = np.unique(keys.ravel(), return_inverse=True)
        return np.stack(np.divmod(unique, count), axis=1), index.reshape(-1, 3)

    @property
    def edges(self) -> Ints:
        """(e, 2), the lower vertex first, sorted."""
        return self._edge_table[0]

    @property
    def triangle_edges(self) -> Ints:
        """(m, 3): the edge on each side."""
        return self._edge_table[1]

    def lightened(self) -> "Mesh":
        """Without what has been computed of it, but for its edges, which are slow to find."""
        other = type(self)(self.vertices, self.triangles)
        vars(other)["_edge_table"] = self._edge_table
        return other

    def flipped(self) -> Self:
        """With its normals pointing the other way."""
        return replace(self, triangles=np.ascontiguousarray(self.triangles[:, ::-1]))

    def find_edges(self, pairs: Ints) -> Ints:
        """The edge between each pair of vertices, or -1."""
        scale = np.array([len(self.vertices), 1], dtype=np.int64)
        keys, wanted = self.edges @ scale, np.sort(pairs, axis=1) @ scale
        place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[place] == wanted, place, -1)

    @cached_property
    def boundary(self) -> Ints:
        """(b, 2): the sides that have no neighbour, directed as in their triangle."""
        alone = np.bincount(self.triangle_edges.ravel())[self.triangle_edges] == 1
        return np.stack([self.triangles[alone], np.roll(self.triangles, -1, axis=1)[alone]], axis=1)

    @cached_property
    def edge_vectors(self) -> Floats:
        return self.vertices[self.edges[:, 1]] - self.vertices[self.edges[:, 0]]

    @cached_property
    def edge_lengths(self) -> Floats:
        return norm(self.edge_vectors)

    @cached_property
    def sides(self) -> Floats:
        """(m, 3, 3): the vector along each side."""
        sides = self.vertices.take(self.triangles[:, [1, 2, 0]], axis=0)
        sides -= self.vertices.take(self.triangles, axis=0)
        return sides

    @cached_property
    def area_vectors(self) -> Floats:
        return 0.5 * np.cross(self.sides[:, 0], self.sides[:, 1])

    @cached_property
    def areas(self) -> Floats:
        return norm(self.area_vectors)

    @cached_property
    def face_normals(self) -> Floats:
        return unit(self.area_vectors)

    @cached_property
    def hat_gradients(self) -> Floats:
        """(m, 3, 3): the gradient of each corner's barycentric weight."""
        across = np.cross(self.face_normals[:, None], np.roll(self.sides, -1, axis=1))
        return across / np.maximum(2 * self.areas, 1e-300)[:, None, None]

    def points_at(self, faces: Ints, weights: Floats) -> Floats:
        return np.einsum("kc,kci->ki", weights, self.vertices[self.triangles[faces]])

    def points_along(self, edges: Ints | Bools, spacing: float) -> Floats:
        """On these edges, ends included, and no further apart than `spacing`."""
        steps = np.maximum(np.ceil(self.edge_lengths[edges] / spacing), 1)
        edge, step = ranges(0, steps + 1)
        starts, vectors = self.vertices[self.edges[edges, 0]], self.edge_vectors[edges]
        return starts[edge] + (step / steps[edge])[:, None] * vectors[edge]

    @cached_property
    def vertex_areas(self) -> Floats:
        thirds = np.repeat(self.areas / 3, 3)
        return np.bincount(self.triangles.ravel(), thirds, len(self.vertices))

    @cached_property
    def _corner_dots(self) -> Floats:
        return -dot(self.sides, np.roll(self.sides, 1, axis=1))

    @cached_property
    def corner_angles(self) -> Floats:
        return np.arctan2(2 * self.areas[:, None], self._corner_dots)

    @cached_property
    def normals(self) -> Floats:
        """(n, 3) unit vertex normals, weighted by angle so that splitting a face keeps them."""
        weighted = self.corner_angles[:, :, None] * self.face_normals[:, None]
        return unit(scatter(self.triangles, weighted, len(self.vertices)))

    @cached_property
    def mitres(self) -> Floats:
        """(n, 3): the normals, longer at a crease so that they move its faces by one unit."""
        cosines = dot(self.normals[self.triangles], self.face_normals[:, None])
        count, angles = len(self.vertices), self.corner_angles
        cosine = scatter(self.triangles, angles * cosines, count)
        cosine /= scatter(self.triangles, angles, count)
        return self.normals / np.maximum(cosine, 1 / 3)[:, None]

    @cached_property
    def twisted(self) -> Bools:
        """(e,): edges whose two normals lie on opposite sides. An oriented mesh has none."""
        return np.zeros(len(self.edges), dtype=bool)

    @cached_property
    def cotangent_weights(self) -> Floats:
        """(e,): half the sum of the cotangents opposite each edge."""
        opposite = np.roll(self._corner_dots, 1, axis=1) / (4 * self.areas[:, None])
        return np.bincount(self.triangle_edges.ravel(), opposite.ravel(), len(self.edges))

    @cached_property
    def parts(self) -> Ints:
        """(n,): the connected part of each vertex, counted from 0."""
        return connected_labels(self.edges, len(self.vertices))

    @cached_property
    def centroid(self) -> Floats:
        return self.vertex_areas @ self.vertices / self.vertex_areas.sum()

    @cached_property
    def principal_axes(self) -> Floats:
        """(3, 3): rows from the longest direction to the shortest; x before y before z in a tie."""
        arms = self.vertices - self.centroid
        spread = (arms.T * self.vertex_areas) @ arms
        return np.linalg.eigh(spread + np.trace(spread) * np.diag([1e-6, 0, -1e-6]))[1].T[::-1]

    @cached_property
    def size(self) -> float:
        """A diameter that turning the mesh does not change."""
        return 2 * float(norm(self.vertices - self.centroid).max())


def connected_labels(pairs: Ints, count: int) -> Ints:
    """Label `count` items so that the two of each pair share a label."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)  # for keys of pairs
