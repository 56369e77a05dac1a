"""A field that is being painted, and the stripes that follow it."""

from dataclasses import replace

import numpy as np

from ..numerics.arrays import Floats, Ints
from ..surface import tangents
from ..surface.mesh import Mesh
from .crossing import Crossing
from .layout import Layout, Pattern
from .phases import Phases


class Directions:
    """The field alone, where stripes would be too slow to follow the brush."""

    def __init__(self, mesh: Mesh, along: Floats) -> None:
        self._mesh, self.along, self.touched = mesh, along, False

    def turn(self, angles: Floats) -> None:
        self.along = tangents.turn(self._mesh, self.along, angles)
        self.touched |= bool(angles.any())


class Canvas:
    """Each solve starts from the last, so it is quick. Seams and mirrors hold throughout."""

    def __init__(self, layout: Layout, phases: Phases, shares: Floats | float) -> None:
        self._layout, self._phases, self._shares = layout, phases, shares
        self._turns = phases.turns.copy()
        self.touched = False

    @property
    def along(self) -> Floats:
        layout = replace(self._layout, clean=None)
        return layout.spread(replace(self._phases, turns=self._turns), self._shares).along

    def turn(self, angles: Floats) -> None:
        """By `angles` (n,)."""
        mirror = self._layout.mirror
        site = self._phases.field.site[mirror.source]
        angles = _shared(angles, self._layout, site)
        self._turns[site] += angles * mirror.flips.prod(axis=1)
        self.touched |= bool(angles.any())

    def pattern(self) -> Pattern:
        """Slid sideways so that the stripes stay where they were, as far as they can."""
        before, field, turns = self._phases, self._phases.field, self._turns.copy()
        after = field.solve(turns, before.shifts, before)
        overlaps = field.areas * before.psi * after.psi.conj()
        slips = [np.angle(overlaps[p.sites].sum()) * p.problem.free_phase for p in field.parts]
        self._phases = field.solve(turns, after.shifts + slips, after)
        return self._layout.spread(self._phases, self._shares)


class NetCanvas:
    """The same for crossing stripes, both of whose families follow the brush."""

    def __init__(self, crossing: Crossing, along: Floats) -> None:
        self._crossing, self._net = crossing, crossing.net(along)
        self.along, self.touched = self._net.along, False

    def turn(self, angles: Floats) -> None:
        layout, sites = self._crossing.layout, self._crossing.sites
        site = layout.mirror.kept[layout.mirror.source]
        angles = _shared(angles, layout, site if sites is None else sites[site])
        self.along = tangents.turn(layout.mesh, self.along, angles)
        self.touched |= bool(angles.any())

    def pattern(self) -> Pattern:
        self._net = self._crossing.net(self.along, self._net)
        return self._crossing.pattern(self._net)


def _shared(angles: Floats, layout: Layout, site: Ints) -> Floats:
    """Vertices that a seam or a mirror ties together take their mean turn."""
    senses = layout.mirror.flips.prod(axis=1)
    means = np.bincount(site, angles * senses) / np.maximum(np.bincount(site, angles != 0), 1)
    return senses * means[site]
