"""A job's crossing stripes, as they are laid without optimising: even, and of the given shares."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Ints, unit
from ..surface.tangents import project
from ..surface.transfer import Transfer
from .layout import Layout, Pattern
from .net import Families, Net, family_share

MOST_LIFT = 0.1  # moves an edge by a fortieth of the spacing


@dataclass(frozen=True, eq=False)
class Crossing:
    layout: Layout
    spacing: float
    shift: float
    shares: Floats | float  # of the area, for both families together
    sites: Ints | None  # see `StripeField`
    without_specks: Callable[[Floats], Floats]
    share: Callable[[Floats], float]  # of the area, on which a level set is stiff
    # The logarithms of the most by which stripes crowd, and drift apart, before they fork.
    play: tuple[float, float] | None = None

    def net(self, along: Floats, near: Net | None = None) -> Net:
        mesh, mirror = self.layout.mesh, self.layout.mirror
        along = unit(project(along[mirror.kept][mirror.source] * mirror.flips, mesh.normals))
        families = Families(mesh, along, 2, self.spacing, self.sites)
        if self.play is None:
            return families.net(self.shift, near=near)
        return families.net(self.shift, np.ones((2, len(along))), self.play[0], near, self.play[1])

    def pattern(self, net: Net) -> Pattern:
        """It has no phase, since one family's would not describe it."""
        layout, mirror = self.layout, self.layout.mirror
        level_set = net.level_set(family_share(self.shares), self.spacing)
        if mirror.planes:
            images = mirror.half.vertices[mirror.source] + mirror.gap
            level_set = Transfer(layout.mesh, images).values(level_set)
        level_set = self.without_specks(level_set + self._lift(level_set))
        none = np.zeros(len(level_set))
        return layout.finished(Pattern(net.along, none, layout.kept(level_set), self.shares))

    def _lift(self, level_set: Floats) -> float:
        """What keeps the stiff share, though the mesh and the fillets round the openings."""
        shares = np.broadcast_to(self.shares, len(level_set))
        wanted = np.average(shares, weights=self.layout.mesh.vertex_areas)
        low, high = -MOST_LIFT, MOST_LIFT
        for _ in range(9):
            middle = (low + high) / 2
            low, high = (middle, high) if self.share(level_set + middle) < wanted else (low, middle)
        return low
