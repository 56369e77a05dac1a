"""Exact closest points and ray hits on a mesh, many at once, through a tree of boxes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, dot, norm, ranges, unit
from .mesh import Mesh

_CHUNK = 2_000
_FEWEST_PIECES = 2_000


class _Boxes:
    def __init__(self, mesh: Mesh) -> None:
        from scipy.spatial import KDTree

        proper = np.flatnonzero(mesh.areas > 1e-12 * mesh.areas.max())
        owner, low, high = _pieces(Mesh(mesh.vertices, mesh.triangles[proper]))
        self.centres = KDTree((low + high) / 2, leafsize=2, compact_nodes=False)
        self.face_of_centre, order = proper[owner], self.centres.indices
        self.faces = self.face_of_centre[order]
        slack = 1e-9 * np.abs([low, high]).max()
        low, high = low[order] - slack, high[order] + slack
        # Each level has the boxes (3, k) of its nodes, and where the children of each start.
        self.levels: list[tuple[Floats, Floats, Ints]] = []
        bounds = np.array([0, len(order)], dtype=np.int64)
        while len(bounds) <= len(order):
            finer = bounds
            for _ in range(2):  # halved as the k-d tree halves
                finer = np.union1d(finer, (finer[:-1] + finer[1:]) // 2)
            boxes = np.minimum.reduceat(low, finer[:-1]), np.maximum.reduceat(high, finer[:-1])
            self.levels.append((boxes[0].T.copy(), boxes[1].T.copy(), finer.searchsorted(bounds)))
            bounds = finer


@dataclass(frozen=True, eq=False)
class FaceTree:
    """Faces without area are passed over."""

    mesh: Mesh

    @cached_property
    def _boxes(self) -> _Boxes:
        return _Boxes(self.mesh)

    def near(self, points: Floats) -> Ints:
        """A face that is close to each point, though it may not be the closest."""
        return self._boxes.face_of_centre[self._boxes.centres.query(points)[1]]

    def closest(self, points: Floats) -> tuple[Ints, Floats]:
        """The face (k,) that is closest to each point, and its corners' weights (k, 3) there."""
        faces = self.near(points)
        weights, squared = closest_on_faces(self.mesh, faces, points)
        for query, face in self._within(points, squared):
            found, distance = closest_on_faces(self.mesh, face, points[query])
            np.minimum.at(squared, query, distance)
            best = distance == squared[query]
            faces[query[best]], weights[query[best]] = face[best], found[best]
        return faces, weights

    def feet(self, points: Floats) -> Floats:
        """(k, 3): the closest points themselves."""
        return self.mesh.points_at(*self.closest(points))

    def distances(self, points: Floats) -> Floats:
        return norm(points - self.feet(points))

    def clear_of(self, points: Floats, radii: Floats) -> Bools:
        """Whether no face comes within its radius of each point."""
        clear = np.ones(len(points), dtype=bool)
        for query, face in self._within(points, radii**2):
            squared = closest_on_faces(self.mesh, face, points[query])[1]
            clear[query[squared < radii[query] ** 2]] = False
        return clear

    def exits(self, starts: Floats, ways: Floats, reach: Floats | float) -> tuple[Ints, Floats]:
        """The first face that each ray meets from behind, and how far off. Else −1 and infinity."""
        return _first(len(starts), self._hits(starts, ways, reach, either_side=False))

    def first_hits(
        self, starts: Floats, ways: Floats, reach: Floats | float
    ) -> tuple[Ints, Floats]:
        """The same from either side."""
        return _first(len(starts), self._hits(starts, ways, reach, either_side=True))

    def crossings(self, starts: Floats, ways: Floats, reach: Floats | float) -> tuple[Ints, ...]:
        """Every hit's ray, face and distance, of one ray or more. A hit may come twice."""
        hits = self._hits(starts, ways, reach, either_side=True)
        return tuple(np.concatenate(each) for each in zip(*hits, strict=True))

    def in_boxes(self, low: Floats, high: Floats) -> tuple[Ints, ...]:
        """Pairs of one of these boxes and a face that may enter it. A pair may come twice."""
        low, high = np.ascontiguousarray(low.T), np.ascontiguousarray(high.T)

        def meet(query: Ints, least: Floats, most: Floats) -> Bools:
            apart = (low.take(query, axis=1) > most) | (high.take(query, axis=1) < least)
            return ~apart.any(axis=0)

        pairs = self._candidates(low.shape[1], meet)
        return tuple(np.concatenate(each) for each in zip(*pairs, strict=True))

    def _hits(
        self, starts: Floats, ways: Floats, reach: Floats | float, either_side: bool
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        reach = np.broadcast_to(reach, len(starts))
        origins = np.ascontiguousarray(starts.T)
        rates = np.ascontiguousarray(1 / np.where(np.abs(ways) < 1e-30, 1e-30, ways).T)

        def crossed(query: Ints, low: Floats, high: Floats) -> Bools:
            origin, rate = origins.take(query, axis=1), rates.take(query, axis=1)
            one, other = (low - origin) * rate, (high - origin) * rate
            enters = np.maximum(np.minimum(one, other).max(axis=0), 0)
            return enters <= np.minimum(np.maximum(one, other).min(axis=0), reach[query])

        mesh = self.mesh
        for query, face in self._candidates(len(starts), crossed):
            slope = dot(ways[query], mesh.face_normals[face])
            steep = (np.abs(slope) if either_side else slope) > 1e-9
            query, face, slope = query[steep], face[steep], slope[steep]
            arms = mesh.vertices[mesh.triangles[face, 0]] - starts[query]
            length = dot(arms, mesh.face_normals[face]) / slope
            weights = barycentric(mesh, face, starts[query] + length[:, None] * ways[query])
            hit = (weights.min(axis=1) > -1e-9) & (length >= 0) & (length <= reach[query])
            yield query[hit], face[hit], length[hit]

    def _within(self, points: Floats, squared: Floats) -> Iterator[tuple[Ints, Ints]]:
        across = np.ascontiguousarray(points.T)

        def nearer(query: Ints, low: Floats, high: Floats) -> Bools:
            at = across.take(query, axis=1)
            gap = np.maximum(np.maximum(low - at, at - high), 0)
            return np.einsum("ik,ik->k", gap, gap) < squared[query]

        return self._candidates(len(points), nearer)

    def _candidates(
        self, count: int, touches: Callable[[Ints, Floats, Floats], Bools]
    ) -> Iterator[tuple[Ints, Ints]]:
        """Pairs of a query and a face, all of whose boxes the query touches."""
        for first in range(0, count, _CHUNK):
            query = np.arange(first, min(first + _CHUNK, count))
            node = np.zeros_like(query)
            for low, high, children in self._boxes.levels:
                parent, node = ranges(children[node], children[node + 1] - children[node])
                query = query[parent]
                kept = touches(query, low.take(node, axis=1), high.take(node, axis=1))
                query, node = query[kept], node[kept]
            yield query, self._boxes.faces[node]


def _first(count: int, hits: Iterator[tuple[Ints, Ints, Floats]]) -> tuple[Ints, Floats]:
    faces, lengths = np.full(count, -1), np.full(count, np.inf)
    for query, face, length in hits:
        np.minimum.at(lengths, query, length)
        best = length == lengths[query]
        faces[query[best]] = face[best]
    return faces, lengths


def rim_tree(mesh: Mesh) -> FaceTree:
    """Of the open edges alone, each as a face a hair wide."""
    alone = np.bincount(mesh.triangle_edges.ravel())[mesh.triangle_edges] == 1
    faces, sides = np.nonzero(alone)
    ends, apex = mesh.vertices[mesh.boundary], mesh.vertices[mesh.triangles[faces, (sides + 2) % 3]]
    middles = ends.mean(axis=1)
    inner = middles + 1e-5 * norm(ends[:, 1] - middles)[:, None] * unit(apex - middles)
    points = np.concatenate([ends, inner[:, None]], axis=1).reshape(-1, 3)
    return FaceTree(Mesh(points, np.arange(len(points)).reshape(-1, 3)))


def ray_hit(mesh: Mesh, origin: Floats, direction: Floats) -> tuple[int, Floats] | None:
    """The first face on one ray, and its corners' weights there. It needs no tree."""
    aside = np.linalg.svd([direction])[2][1:]
    seen = aside @ mesh.vertices.T - (aside @ origin)[:, None]
    first, second, third = (seen[0] > 0).take(mesh.triangles.T)
    faces = np.flatnonzero((first != second) | (first != third))
    x, y = seen[:, mesh.triangles[faces]]
    ahead, behind = [1, 2, 0], [2, 0, 1]
    weights = x[:, ahead] * y[:, behind] - x[:, behind] * y[:, ahead]
    inside = (weights >= 0).all(axis=1) ^ (weights <= 0).all(axis=1)
    faces, weights = faces[inside], weights[inside] / weights[inside].sum(axis=1, keepdims=True)
    depths = (mesh.points_at(faces, weights) - origin) @ direction
    if not (depths >= 0).any():
        return None
    nearest = np.where(depths >= 0, depths, np.inf).argmin()
    return int(faces[nearest]), weights[nearest]


def barycentric(mesh: Mesh, faces: Ints, points: Floats) -> Floats:
    """(..., 3): the corners' weights for each point's foot in its face's plane."""
    arms = points - mesh.vertices[mesh.triangles[faces, 0]]
    return dot(mesh.hat_gradients[faces], arms[..., None, :]) + np.array([1.0, 0, 0])


def closest_on_faces(mesh: Mesh, faces: Ints, points: Floats) -> tuple[Floats, Floats]:
    """The corners' weights (k, 3) at the closest point of each face, and its squared distance."""
    weights = barycentric(mesh, faces, points)
    beside = np.flatnonzero(weights.min(axis=1) < 0)
    sides = mesh.sides[faces[beside]]
    arms = points[beside, None] - mesh.vertices[mesh.triangles[faces[beside]]]
    along = np.clip(dot(arms, sides) / dot(sides, sides), 0, 1)
    gaps = arms - along[..., None] * sides
    side = dot(gaps, gaps).argmin(axis=1)
    weights[beside] = 0
    weights[beside, (side + 1) % 3] = part = along[np.arange(len(side)), side]
    weights[beside, side] = 1 - part
    gaps = points - mesh.points_at(faces, weights)
    return weights, dot(gaps, gaps)


def _pieces(mesh: Mesh) -> tuple[Ints, Floats, Floats]:
    """Small boxes that cover the faces, however long and thin: each one's face, and two corners."""
    lengths, corners = norm(mesh.sides), mesh.vertices[mesh.triangles]
    count, length = max(len(corners), _FEWEST_PIECES), lengths.max(axis=1)
    size = max(3 * np.sqrt(mesh.areas.sum() / count), length.sum() / (8 * count))
    turn = (lengths.argmax(axis=1)[:, None] + np.arange(3)) % 3
    a, b, c = np.take_along_axis(corners, turn[:, :, None], axis=1).transpose(1, 0, 2)
    # A grid on the longest side, of which only the cells beneath the third corner's roof count.
    apex = np.clip(dot(c - a, unit(b - a)) / length, 1e-9, 1 - 1e-9)
    rise, columns = c - a - apex[:, None] * (b - a), np.ceil(length / size)
    face, column = ranges(0, columns)
    left, right = column / columns[face], (column + 1) / columns[face]
    roof = np.minimum(np.minimum(right / apex[face], (1 - left) / (1 - apex[face])), 1)
    rows = np.maximum(np.ceil(roof * norm(rise)[face] / size), 1)
    cell, row = ranges(0, rows)
    face, step = face[cell], (roof / rows)[cell, None]
    wide, tall = (b - a)[face] / columns[face, None], step * rise[face]
    middle = a[face] + (column[cell, None] + 0.5) * wide + (row[:, None] + 0.5) * tall
    half = (np.abs(wide) + np.abs(tall)) / 2
    low, high = corners.min(axis=1)[face], corners.max(axis=1)[face]
    return face, np.clip(middle - half, low, high), np.clip(middle + half, low, high)
