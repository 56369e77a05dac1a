"""A job's crossing stripes, as they are laid without optimising: even, and of the given shares."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Ints, unit
from ..surface.mesh import Mesh
from ..surface.tangents import project
from ..surface.transfer import Transfer
from .layout import Layout, Pattern
from .net import Families, Net, family_share

MOST_LIFT = 0.05  # moves an edge by an eightieth of the spacing


@dataclass(frozen=True, eq=False)
class Crossing:
    layout: Layout
    spacing: float
    shift: float
    shares: Floats | float  # of the area, for both families together
    sites: Ints | None  # see `StripeField`
    without_specks: Callable[[Floats], Floats]

    def net(self, along: Floats, near: Net | None = None) -> Net:
        mesh, mirror = self.layout.mesh, self.layout.mirror
        along = unit(project(along[mirror.kept][mirror.source] * mirror.flips, mesh.normals))
        return Families(mesh, along, 2, self.spacing, self.sites).net(self.shift, near=near)

    def pattern(self, net: Net) -> Pattern:
        """It has no phase, since one family's would not describe it."""
        layout, mirror = self.layout, self.layout.mirror
        level_set = net.level_set(family_share(self.shares), self.spacing)
        if mirror.planes:
            images = mirror.half.vertices[mirror.source] + mirror.gap
            level_set = Transfer(layout.mesh, images).values(level_set)
        level_set = self.without_specks(level_set + _lift_to(layout.mesh, level_set, self.shares))
        none = np.zeros(len(level_set))
        return layout.finished(Pattern(net.along, none, layout.kept(level_set), self.shares))


def _lift_to(mesh: Mesh, level_set: Floats, shares: Floats | float) -> float:
    """What keeps the stiff share, though the mesh and the fillets cut each opening's corners."""
    wanted = np.average(np.broadcast_to(shares, len(level_set)), weights=mesh.vertex_areas)
    # The level at the middles of a face's four quarters stands for it.
    levels = level_set[mesh.triangles] @ (np.vstack([np.eye(3), np.full(3, 1 / 3)]) / 2 + 1 / 6).T
    order = np.argsort(-levels.ravel())
    covered = np.cumsum(np.repeat(mesh.areas, 4)[order]) / (4 * mesh.areas.sum())
    return float(np.clip(-np.interp(wanted, covered, levels.ravel()[order]), -MOST_LIFT, MOST_LIFT))
