"""Pressure that follows the surface, pushing along the normals of the deformed mid-surface."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from ...arrays import Floats, Ints, norm, scatter
from ...surface.mesh import Mesh, connected_labels
from ..body import Body
from ..supports.base import cross_matrices
from .base import Action, Applied, all_pairs, on_mid_surface


@dataclass(frozen=True, eq=False)
class Pressure:
    vertices: Ints
    value: float  # Pa; positive inflates a part whose normals point outwards
    sealed: bool = False  # whether lids close the region's openings and pass their load to the rims

    def on(self, body: Body) -> Applied:
        return _Pressed(self, body)


class _Pressed(Applied):
    """The force is p ∂V/∂x for the enclosed volume V, less a term along any open rim."""

    first_hint, inflates = np.zeros(1), True

    def __init__(self, pressure: Pressure, body: Body) -> None:
        self.value, self.rest = pressure.value, body.rest[:, :3]
        self.faces = body.patch(pressure.vertices).cells
        self.rim = Mesh(self.rest, self.faces).boundary
        self.lids: list[_Lid] = []
        if pressure.sealed:
            loop = connected_labels(self.rim, len(self.rest))[self.rim[:, 0]]
            self.lids = [_Lid(self.rim[loop == label], body) for label in np.unique(loop)]
            self.rim = self.rim[:0]
        sides = np.stack([self.faces, np.roll(self.faces, -1, axis=1)], axis=-1).reshape(-1, 2)
        self.pairs = np.vstack(
            [sides, sides[:, ::-1], *(all_pairs(lid.nodes) for lid in self.lids)]
        )

    def act(self, displacement: Floats, fraction: float) -> Action:
        return self.linearise(displacement, fraction, None, False)

    def linearise(
        self, displacement: Floats, fraction: float, hint: Floats | None, definite: bool
    ) -> Action:
        """Its stiffness is that of the fraction `hint`, which the shell's stresses balance."""
        points, pressure = self.rest + displacement[:, :3], fraction * self.value
        balanced = 0.0 if definite else pressure if hint is None else hint[0] * self.value
        corners = points[self.faces]
        third = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 6
        force = scatter(self.faces, np.repeat(third[:, None], 3, axis=1), len(points))
        # The symmetric part of ∂force/∂x between the two ends of each side.
        middles = 0.5 * (corners + np.roll(corners, -1, axis=1))
        coupling = cross_matrices(middles - np.roll(corners, 1, axis=1)).reshape(-1, 3, 3) / 6
        blocks = [coupling, -coupling]
        for lid in self.lids:
            push, slopes = lid.act(points)
            force[lid.nodes] += push
            blocks.append(slopes)
        remainder = None
        if len(self.rim):
            remainder = aslinearoperator(-balanced * self._along_rim(points))
        return Action(
            on_mid_surface(pressure * force),
            -balanced * np.vstack(blocks),
            remainder=remainder,
            predict=lambda step: np.array([fraction]),
        )

    def _along_rim(self, points: Floats) -> sparse.spmatrix:
        """The skew part of ∂force/∂x, which cancels between neighbouring faces."""
        side = cross_matrices(points[self.rim[:, 1]] - points[self.rim[:, 0]])
        blocks = -side[:, None, None] * np.array([[2, 1], [1, 2]])[:, :, None, None] / 12
        first, second = np.broadcast_arrays(
            6 * self.rim[:, :, None, None, None] + np.arange(3)[:, None],
            6 * self.rim[:, None, :, None, None] + np.arange(3),
        )
        size = 6 * len(points)
        return sparse.csr_matrix((blocks.ravel(), (first.ravel(), second.ravel())), (size, size))

    def rest_gradient(self, displacement: Floats, weights: Floats) -> Floats:
        # Only the deformed position counts, so this is the transposed slope by the displacement.
        action = self.act(displacement, 1.0)
        pulled = np.einsum("pij,pi->pj", action.blocks, weights[self.pairs[:, 0], :3])
        result = on_mid_surface(-scatter(self.pairs[:, 1], pulled, len(weights)))
        if action.remainder is not None:
            result -= action.remainder.rmatvec(weights.ravel()).reshape(-1, 6)
        return result


class _Lid:
    """A fan of triangles from a rim to its centre, which moves with the rim's vertices."""

    def __init__(self, rim: Ints, body: Body) -> None:
        self.nodes = np.unique(rim)
        self.sides = np.searchsorted(self.nodes, rim)[:, ::-1]
        # The weights come from the uncut mesh, so that the level set does not move the centre.
        cut, count = body.cut, len(body.cut.level_set)
        whole = rim[rim[:, 0] < count]
        split = whole[:, 1] >= count
        whole[split, 1] = cut.ends[whole[split, 1] - count].sum(axis=1) - whole[split, 0]
        lengths = norm(cut.mesh.vertices[whole[:, 1]] - cut.mesh.vertices[whole[:, 0]])
        shares = np.bincount(whole.ravel(), np.repeat(lengths, 2), cut.node_count)[self.nodes]
        self.shares = shares / shares.sum()

    def act(self, points: Floats) -> tuple[Floats, Floats]:
        """The force on each node for a unit pressure, and its slopes between all pairs of them."""
        count, shares = len(self.nodes), self.shares
        arms = points[self.nodes] - shares @ points[self.nodes]
        first, second = arms[self.sides[:, 0]], arms[self.sides[:, 1]]
        third = np.cross(first, second) / 6
        force = scatter(self.sides, np.stack([third, third], axis=1), count)
        force += np.outer(shares, third.sum(axis=0))
        ahead = np.zeros((count, count, 3))
        np.add.at(ahead, tuple(self.sides.T), 0.5 * (first + second))
        to_centre = scatter(
            self.sides, np.stack([second - 0.5 * first, 0.5 * second - first], 1), count
        )
        ahead += to_centre[:, None] * shares[:, None]
        return force, cross_matrices(ahead - ahead.transpose(1, 0, 2)).reshape(-1, 3, 3) / 6
