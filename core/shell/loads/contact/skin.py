"""The outside of the wall: both its faces, its rim, and the tops and sides of raised stripes."""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints, dot, norm, scatter, unit
from ....numerics.lazy import cached_property
from ....surface.mesh import Mesh
from ....surface.obstacle import both_sides, lowest, neighbours
from ...wall.body import Body
from .scales import Scales

_UNDER, _OVER, _CREST = range(3)
FLAT = 0.3  # the slope at which the skin may still fall towards what it touches
_CREASE = np.radians(30)  # between two normals: beyond it the facets are meant as they are


class Skin:
    """Each point lies on a node's director: at −1 and 1 for the faces, further out for a crest."""

    def __init__(self, body: Body, pieces: Ints) -> None:
        cut, shell, count = body.cut, body.shell, body.cut.node_count
        self.body, self.pieces = body, pieces
        raised = np.zeros(len(cut.stiff), dtype=bool) if body.crests is None else cut.stiff
        chosen = np.zeros_like(raised)
        chosen[pieces] = True
        sheet = cut.triangles[pieces]
        faces = [
            sheet[:, ::-1] + _UNDER * count,
            sheet + np.where(raised[pieces], _CREST, _OVER)[:, None] * count,
            _sides(cut.triangles, chosen, _UNDER * count, count),
            _sides(cut.triangles[raised], chosen[raised], _OVER * count, count),
        ]
        self.keys, corners = np.unique(np.concatenate(faces), return_inverse=True)
        self.faces = corners.reshape(-1, 3)
        layer, self.nodes = np.divmod(self.keys, count)
        crests = 1.0 if body.crests is None else body.crests[self.nodes]
        self.levels = np.where(layer == _CREST, crests, 2.0 * layer - 1)
        self.rest = self.at(body.rest)
        mesh = shell.drawn.coarse
        edge = np.average(np.sqrt(2 * mesh.areas), weights=mesh.areas)
        self.scales = Scales(float(edge), float(shell.face_thickness.min()))

    def at(self, nodal: Floats) -> Floats:
        """(points, 3) from (nodes, 6)."""
        values = nodal[self.nodes]
        return values[:, :3] + self.levels[:, None] * values[:, 3:]

    def to_nodes(self, vectors: Floats) -> Floats:
        """The transpose of `at`."""
        both = np.hstack([vectors, self.levels[:, None] * vectors])
        return scatter(self.nodes, both, len(self.body.rest))

    def nodal_blocks(self, pairs: Ints, blocks: Floats) -> tuple[Ints, Floats]:
        """Blocks (k, 3, 3) between pairs of points, as blocks (k, 6, 6) between nodes."""
        left, right = (np.stack([np.ones(len(pairs)), each], 1) for each in self.levels[pairs].T)
        spread = (left[:, :, None] * right[:, None])[:, :, None, :, None] * blocks[:, None, :, None]
        return self.nodes[pairs], spread.reshape(-1, 6, 6)

    def same_as(self, other: "Skin") -> bool:
        one, two = self.body.cut, other.body.cut
        return np.array_equal(one.crossed, two.crossed) and np.array_equal(self.keys, other.keys)

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.rest, self.faces)

    @cached_property
    def opposite(self) -> Ints:
        """For each point, one on the other side of the same node."""
        under, beyond = self.levels < 0, np.zeros((2, len(self.body.rest)), dtype=np.int64)
        beyond[under.astype(int), self.nodes] = np.arange(len(under))
        return beyond[(~under).astype(int), self.nodes]

    @cached_property
    def reach(self) -> Floats:
        """From the mid-surface to each point at rest, as if no crossing could move."""
        halves = norm(self.body.rest[:, 3:])
        ends = self.body.cut.ends
        halves[len(halves) - len(ends) :] = halves[ends].min(axis=1)
        return np.abs(self.levels) * halves[self.nodes]

    @cached_property
    def face_sizes(self) -> Floats:
        return norm(self.mesh.sides).max(axis=1)

    @cached_property
    def edge_faces(self) -> tuple[Ints, Ints]:
        """(edges, 2) each: the faces on both sides, and their third corners."""
        sides = both_sides(self.mesh)
        return sides // 3, self.faces[:, [2, 0, 1]].ravel()[sides]

    @cached_property
    def neighbours(self) -> tuple[Ints, Ints]:
        return neighbours(self.mesh)

    def sag(
        self, corners: Ints, weights: Floats, outwards: Floats, now: "Shape | None" = None
    ) -> Floats:
        """How far a facet stands out from the curved wall that it stands for: `now`, or at rest."""
        rest = self.body.rest[self.nodes[corners]]
        points, normals = rest[..., :3], unit(rest[..., 3:])
        curved = dot(np.roll(normals, -1, axis=1), normals) > np.cos(_CREASE)
        if now:
            points, normals = now.points[corners], now.directors[corners]
        bend = curved * dot(*(np.roll(each, -1, axis=1) - each for each in (normals, points)))
        weights = np.clip(weights, 0, 1)
        bulge = dot(weights * np.roll(weights, -1, axis=1), bend) / 2
        return np.maximum(-bulge * outwards, 0)


@dataclass(frozen=True, eq=False)
class Shape:
    """The skin at one moment, as the obstacle sees it."""

    skin: Skin
    points: Floats  # (points, 3)
    directors: Floats  # (points, 3) of unit length

    @cached_property
    def facing(self) -> Floats:
        return np.sign(self.skin.levels)[:, None] * self.directors

    def foremost(self, points: Ints, normals: Floats, smooth: Bools) -> Bools:
        """Whether each point would meet ground of this normal about as soon as its neighbours.

        On smooth ground it need only face that way, for there is no flank to catch on.
        """
        result = dot(self.facing[points], normals) < FLAT
        asked = result & ~smooth
        result[asked] = lowest(
            self.points, self.skin.neighbours, points[asked], normals[asked], FLAT
        )
        return result


def _sides(triangles: Ints, chosen: Bools, low: int, count: int) -> Ints:
    """The faces that rise from one layer to the next, around the rim of these triangles."""
    if not len(triangles):
        return triangles
    edges = Mesh(np.zeros((count, 0)), triangles).triangle_edges
    rim = (np.bincount(edges.ravel())[edges] == 1) & chosen[:, None]
    a, b = triangles[rim] + low, np.roll(triangles, -1, axis=1)[rim] + low
    return np.concatenate([np.stack([a, b, b + count], 1), np.stack([a, b + count, a + count], 1)])
