"""A region of a cut mesh, and the share of it that each node stands for."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, norm, scatter, unit
from ..surface.mesh import Mesh
from .cut import Cut, cut_mesh


class Patch:
    """The faces among `vertices`, else the edges among them, else the vertices themselves."""

    def __init__(self, cut: Cut, vertices: Ints, points: Floats | None = None) -> None:
        mesh = cut.mesh
        self.points = cut.interpolate(mesh.vertices) if points is None else points
        inside = np.zeros(len(mesh.vertices), dtype=bool)
        inside[vertices] = True
        self.pieces = np.flatnonzero(inside[mesh.triangles].all(axis=1)[cut.parent])
        edges = np.flatnonzero(inside[mesh.edges].all(axis=1))
        if len(self.pieces):
            self.cells = cut.triangles[self.pieces]
        elif len(edges):
            (first, second), middle = mesh.edges[edges].T, cut.crossing_on(edges)
            split = middle >= 0
            starts = np.concatenate([first, middle[split]])
            ends = np.concatenate([np.where(split, middle, second), second[split]])
            self.cells = np.stack([starts, ends], axis=1)
        else:
            self.cells = np.asarray(vertices)[:, None]

    @classmethod
    def whole(cls, cut: Cut) -> "Patch":
        return cls(cut, np.arange(len(cut.level_set)))

    @cached_property
    def _measure(self) -> tuple[Floats, Floats]:
        """Each cell's area, length or count, and its derivative by the cell's corners."""
        corners = self.points[self.cells]
        if self.cells.shape[1] == 3:
            opposite = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
            area = 0.5 * np.cross(opposite[:, 0], opposite[:, 1])
            return norm(area), 0.5 * np.cross(unit(area)[:, None], opposite)
        if self.cells.shape[1] == 2:
            side = corners[:, 1] - corners[:, 0]
            return norm(side), unit(side)[:, None] * np.array([[-1.0], [1.0]])
        return np.ones(len(corners)), np.zeros_like(corners)

    def weights(self, density: Floats | float = 1.0) -> Floats:
        """(nodes,): the integral of each node's hat function times a density for each cell."""
        share = self._measure[0] * density / self.cells.shape[1]
        return scatter(
            self.cells, np.broadcast_to(share[:, None], self.cells.shape), len(self.points)
        )

    def weights_gradient(self, by_weight: Floats, density: Floats | float = 1.0) -> Floats:
        """Pull a gradient by `weights` back to the rest nodes (nodes, 6)."""
        by_size = by_weight[self.cells].mean(axis=1) * density
        result = np.zeros((len(self.points), 6))
        result[:, :3] = scatter(self.cells, by_size[:, None, None] * self._measure[1], len(result))
        return result

    @cached_property
    def shares(self) -> Floats:
        """Weights that sum to 1."""
        return self.weights() / self._measure[0].sum()

    def shares_gradient(self, by_share: Floats) -> Floats:
        return self.weights_gradient((by_share - by_share @ self.shares) / self._measure[0].sum())


def vertex_shares(mesh: Mesh, vertices: Ints) -> Floats:
    """(n,): each vertex's share of a region of the uncut mesh."""
    return Patch(cut_mesh(mesh, np.zeros(len(mesh.vertices))), vertices).shares


def stiff_share(cut: Cut) -> tuple[float, Floats]:
    """The stiff part of the area, and its gradient by the level set."""
    whole = Patch.whole(cut)
    density = cut.stiff / cut.mesh.areas.sum()
    by_rest = whole.weights_gradient(np.ones(cut.node_count), density)
    share = float(whole.weights(density).sum())
    return share, cut.level_set_gradient(cut.mesh.vertices, by_rest[:, :3])
