"""A region of a cut mesh, and the share of it that each node stands for."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints, norm, scatter, unit
from ...numerics.lazy import cached_property
from ...surface.mesh import Mesh
from .cut import Cut, cut_mesh


class Patch:
    """The faces among `vertices`, the other edges among them, and the vertices that stand alone.

    In `shares`, a line counts as a strip of this `width`, and a point as a square.
    """

    def __init__(
        self, cut: Cut, vertices: Ints, points: Floats | None = None, width: float = 1.0
    ) -> None:
        mesh = cut.mesh
        self.cut, self.width = cut, width
        self.points = cut.interpolate(mesh.vertices) if points is None else points
        self._inside = np.zeros(len(mesh.vertices), dtype=bool)
        self._inside[vertices] = True
        self._faces = self._inside[mesh.triangles].all(axis=1)
        self.pieces = np.flatnonzero(self._faces[cut.parent])
        self.cells = cut.triangles[self.pieces]

    @classmethod
    def whole(cls, cut: Cut) -> "Patch":
        return cls(cut, np.arange(len(cut.level_set)))

    @cached_property
    def _area(self) -> "_Cells":
        corners = self.points[self.cells]
        opposite = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
        area = 0.5 * np.cross(opposite[:, 0], opposite[:, 1])
        slopes = 0.5 * np.cross(unit(area)[:, None], opposite)
        return _Cells(self.cells, norm(area), slopes, len(self.points))

    @cached_property
    def kinds(self) -> tuple["_Cells", ...]:
        """Areas, lines and points."""
        mesh, count = self.cut.mesh, len(self.points)
        joined = self._inside[mesh.edges].all(axis=1)
        alone = np.setdiff1d(np.flatnonzero(self._inside), mesh.edges[joined])[:, None]
        joined[mesh.triangle_edges[self._faces]] = False
        edges = np.flatnonzero(joined)
        (first, second), middle = mesh.edges[edges].T, self.cut.crossing_on(edges)
        split = middle >= 0
        starts = np.concatenate([first, middle[split]])
        ends = np.concatenate([np.where(split, middle, second), second[split]])
        there = self.cut.present
        starts, ends = (each[there[starts] & there[ends]] for each in (starts, ends))
        alone = alone[there[alone[:, 0]]]
        side = self.width * (self.points[ends] - self.points[starts])
        slopes = self.width * unit(side)[:, None] * np.array([[-1.0], [1.0]])
        return (
            self._area,
            _Cells(np.stack([starts, ends], axis=1), norm(side), slopes, count),
            _Cells(alone, np.full(len(alone), self.width**2), np.zeros((len(alone), 1, 3)), count),
        )

    @property
    def areas(self) -> Floats:
        """Of its `cells`."""
        return self._area.sizes

    def weights(self, density: Floats | float = 1.0) -> Floats:
        """(nodes,): over the faces, the integral of each hat function times a density for each."""
        return self._area.weights(density)

    def weights_gradient(self, by_weight: Floats, density: Floats | float = 1.0) -> Floats:
        """Pull a gradient by `weights` back to the rest nodes (nodes, 6)."""
        return self._area.gradient(by_weight, density)

    @cached_property
    def _total(self) -> float:
        return sum(kind.sizes.sum() for kind in self.kinds)

    @cached_property
    def shares(self) -> Floats:
        """Weights that sum to 1."""
        return np.sum([kind.weights(1 / self._total) for kind in self.kinds], axis=0)

    def shares_gradient(self, by_share: Floats) -> Floats:
        by_weight: Floats = by_share - by_share @ self.shares
        return np.sum([kind.gradient(by_weight, 1 / self._total) for kind in self.kinds], axis=0)


@dataclass(frozen=True, eq=False)
class _Cells:
    nodes: Ints  # (k, corners)
    sizes: Floats  # (k,)
    slopes: Floats  # (k, corners, 3): of the sizes, by the corners
    node_count: int

    def weights(self, density: Floats | float) -> Floats:
        share = (self.sizes * density / self.nodes.shape[1])[:, None]
        return scatter(self.nodes, np.broadcast_to(share, self.nodes.shape), self.node_count)

    def gradient(self, by_weight: Floats, density: Floats | float) -> Floats:
        by_size = by_weight[self.nodes].mean(axis=1) * density
        result = np.zeros((self.node_count, 6))
        result[:, :3] = scatter(self.nodes, by_size[:, None, None] * self.slopes, len(result))
        return result


def vertex_shares(mesh: Mesh, vertices: Ints, width: float) -> Floats:
    """(n,): each vertex's share of a region of the uncut mesh."""
    return Patch(cut_mesh(mesh, np.zeros(len(mesh.vertices))), vertices, width=width).shares


def stiff_share(cut: Cut) -> tuple[float, Floats]:
    """The stiff part of the area, and its gradient by the level set."""
    whole = Patch.whole(cut)
    density = cut.stiff / cut.mesh.areas.sum()
    by_rest = whole.weights_gradient(np.ones(cut.node_count), density)
    share = float(whole.weights(density).sum())
    return share, cut.level_set_gradient(cut.mesh.vertices, by_rest[:, :3])
