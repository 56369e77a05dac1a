"""Pressure that follows the surface, pushing along the normals of the deformed mid-surface."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from ...numerics.arrays import Bools, Floats, Ints, dot, scatter
from ...surface.mesh import Mesh
from ..supports.base import cross_matrices
from ..wall.body import Body
from .base import Action, Applied, all_pairs, on_mid_surface
from .lids import lids_on


@dataclass(frozen=True, eq=False)
class Pressure:
    vertices: Ints
    value: float  # Pa; positive inflates a part whose normals point outwards
    sealed: bool = False  # whether lids close the region's openings and pass their load to the rims
    mirrored: Bools | None = None  # see `MirroredMesh`

    def on(self, body: Body) -> Applied:
        return _Pressed(self, body)


class _Pressed(Applied):
    """The force is p ∂V/∂x for the enclosed volume V, less a term along any open rim."""

    first_hint, inflates = np.zeros(1), True

    def __init__(self, pressure: Pressure, body: Body) -> None:
        self.value, self.rest = pressure.value, body.rest[:, :3]
        patch, self._count = body.patch(pressure.vertices), len(body.cut.triangles)
        self.faces, self._pieces = patch.cells, patch.pieces
        self._cover = 1.0 if body.cover is None else body.cover[patch.pieces, None, None]
        self.rim = Mesh(self.rest, self.faces).boundary
        self.lids = lids_on(self.rim, body.cut, pressure.mirrored) if pressure.sealed else []
        if pressure.sealed:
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
        thirds = np.repeat(_third(corners)[:, None], 3, axis=1)
        force = scatter(self.faces, self._cover * thirds, len(points))
        # The symmetric part of ∂force/∂x between the two ends of each side.
        middles = 0.5 * (corners + np.roll(corners, -1, axis=1))
        arms = self._cover * (middles - np.roll(corners, 1, axis=1))
        coupling = cross_matrices(arms).reshape(-1, 3, 3) / 6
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

    def design_gradient(self, body: Body, displacement: Floats, weights: Floats) -> Floats:
        third, by_cover = (
            _third((self.rest + displacement[:, :3])[self.faces]),
            np.zeros(self._count),
        )
        by_cover[self._pieces] = self.value * dot(third, weights[self.faces, :3].sum(axis=1))
        return super().design_gradient(body, displacement, weights) + body.through_cover(by_cover)


def _third(corners: Floats) -> Floats:
    """Of each face's area vector."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 6
