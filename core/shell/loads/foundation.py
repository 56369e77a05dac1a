"""An elastic foundation after Winkler: a bed of springs under a region."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints, dot, norm, unit
from ..supports.base import axis_mask
from ..wall.body import Body
from .base import Action, Applied, on_mid_surface


@dataclass(frozen=True, eq=False)
class Foundation:
    vertices: Ints
    stiffness: float  # Pa for each metre that it is pressed in
    axes: str | None = None  # along which it pushes back; by default the rest normal

    def on(self, body: Body) -> Applied:
        return _Bed(self, body)

    def directions(self, body: Body) -> Floats:
        """(k, nodes, 3): those in which it pushes back."""
        if self.axes is not None:
            return np.eye(3)[axis_mask(self.axes), None].repeat(len(body.rest), axis=1)
        # A bed lies under the plain wall. Along the ribs' own normals it would push sideways.
        plain = body.shell if body.shell.waved else body
        return unit(plain.rest[None, :, 3:])


class _Bed(Applied):
    bears = True

    def __init__(self, foundation: Foundation, body: Body) -> None:
        self.patch, self.stiffness = body.patch(foundation.vertices), foundation.stiffness
        self.springs = self.patch.weights(self.stiffness)
        self.nodes = np.flatnonzero(self.springs)
        self.pairs = np.stack([self.nodes, self.nodes], axis=1)
        turning = foundation.axes is None and not body.shell.waved
        self.directors = body.rest[:, 3:] if turning else None
        directions = foundation.directions(body)
        self.projectors = np.einsum("kni,knj->nij", directions, directions)

    def act(self, displacement: Floats, fraction: float) -> Action:
        blocks = self.springs[:, None, None] * self.projectors
        force = -dot(blocks, displacement[:, None, :3])
        energy = -0.5 * float((force * displacement[:, :3]).sum())
        return Action(on_mid_surface(force), blocks[self.nodes], energy=energy)

    def rest_gradient(self, displacement: Floats, weights: Floats) -> Floats:
        moved, weights = displacement[:, :3], weights[:, :3]
        work = dot(weights, dot(self.projectors, moved[:, None]))
        result = self.patch.weights_gradient(-work, self.stiffness)
        if self.directors is not None:
            normals = unit(self.directors)
            by_normal = (
                moved * dot(weights, normals)[:, None] + weights * dot(moved, normals)[:, None]
            )
            by_normal -= 2 * work[:, None] * normals
            result[:, 3:] -= (self.springs / norm(self.directors))[:, None] * by_normal
        return result

    def energy_gradients(self, displacement: Floats) -> tuple[Floats, Floats]:
        force = self.act(displacement, 1.0).force
        return -force, -0.5 * self.rest_gradient(displacement, displacement)

    def resists(self, motions: Floats) -> Floats:
        stopped = self.projectors[self.nodes] @ motions[self.nodes, :3]
        return stopped.reshape(-1, motions.shape[2])
