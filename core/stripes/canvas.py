"""A field that is being painted, and the stripes that follow it."""

import numpy as np

from ..arrays import Floats, Ints
from ..surface.mesh import Mesh
from ..surface.tangents import turn
from .phases import StripeField


class Canvas:
    """Add to `turns` (n,), then call `phase`. Each solve starts from the last, so it is quick."""

    def __init__(
        self, mesh: Mesh, along: Floats, phase: Floats, spacing: float, site: Ints | None = None
    ) -> None:
        self._field = StripeField(mesh, along, spacing, site)
        self._phases = self._field.matching(phase)
        self.turns = np.zeros(len(mesh.vertices))

    @property
    def along(self) -> Floats:
        return turn(self._field.mesh, self._field.along, self._site_turns()[self._field.site])

    def phase(self) -> Floats:
        """Slid sideways so that the stripes stay where they were, as far as they can."""
        before, turns = self._phases, self._site_turns()
        after = self._field.solve(turns, before.shifts, before)
        overlaps = self._field.areas * before.psi * after.psi.conj()
        slips = [
            np.angle(overlaps[part.sites].sum()) * part.problem.free_phase
            for part in self._field.parts
        ]
        self._phases = self._field.solve(turns, after.shifts + slips, after)
        return self._phases.phase

    def _site_turns(self) -> Floats:
        site = self._field.site
        return np.bincount(site, self.turns) / np.bincount(site)
