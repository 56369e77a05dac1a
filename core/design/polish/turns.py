"""The design variables of one family of stripes: an angle at each site, a phase shift for each
separate piece of the part, and then any widths.

Turns and widths are blurred before they act, which keeps the noise of single vertices out.
"""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from ...numerics.arrays import Bools, Floats
from ...stripes.layout import Layout, Pattern
from ...stripes.phases import Phases, StripeField
from ..problem import Problem, Settings
from ..smoothing import Smoother
from ..widths import Widths
from .chain import Drawn, Point
from .regularisers import barrier, roughness

BLUR = 0.4  # radius, in spacings
SMOOTHNESS, BARRIER = 0.015, 0.03  # weights, against goals that start at 1


class Turns:
    def __init__(self, layout: Layout, field: StripeField, widths: Widths, locked: Bools) -> None:
        self.layout, self.field, self.widths, self.locked = layout, field, widths, locked
        self._smoother = Smoother(field.mesh, field.site, BLUR * field.spacing)
        self._site = field.site[layout.mirror.source]  # of each vertex of the whole mesh
        sites, parts = len(field.areas), len(field.parts)
        self._turns, self._shifts = slice(0, sites), slice(sites, sites + parts)
        self._widths = slice(sites + parts, None)
        held = np.bincount(self._site, locked, sites) > 0
        self._freedom = np.clip(1 - 1.5 * self._smoother(1.0 * held), 0, 1) * ~held

    def with_widths(self, widths: Widths) -> "Turns":
        other = copy(self)
        other.widths = widths
        return other

    def with_cleaning(self, clean: Callable[[Floats], Floats] | None) -> "Turns":
        other = copy(self)
        other.layout = replace(self.layout, clean=clean)
        return other

    def unturned(self, problem: Problem, phases: Phases, near: Point | None = None) -> Point:
        """The starting design: these phases, with no direction turned."""
        widths = np.zeros(len(phases.turns) * self.widths.designed)
        values = np.concatenate([phases.turns, phases.shifts, widths])
        return Point(problem, self, values, self._drawn(values, phases, problem.settings), near)

    def alike(self, values: Floats) -> Floats:
        """(n,): the values, made equal at vertices that a mirror or a seam ties together."""
        return np.bincount(self._site, values)[self._site] / np.bincount(self._site)[self._site]

    def draw(self, values: Floats, near: Drawn, settings: Settings) -> Drawn:
        turns = self._freedom * self._smoother(values[self._turns])
        phases = self.field.solve(turns, values[self._shifts], near.phases)
        return self._drawn(values, phases, settings)

    def _drawn(self, values: Floats, phases: Phases, settings: Settings) -> Drawn:
        pattern = self.layout.spread(phases, self._shares(values))
        (gaps, by_amplitude), (curls, by_turns) = barrier(phases), roughness(phases)
        first, second = BARRIER * settings.barrier, SMOOTHNESS * settings.smoothness
        plain = partial(self._pull_back, phases, pattern)
        penalised = partial(
            plain, by_log_amplitude=first * by_amplitude, by_turns=second * by_turns
        )
        return Drawn(pattern, plain, penalised, first * gaps + second * curls, phases)

    def _shares(self, values: Floats) -> Floats | float:
        if not self.widths.designed:
            return self.widths.shares
        return self.widths(self._smoother(values[self._widths])[self._site])

    def _pull_back(
        self,
        phases: Phases,
        pattern: Pattern,
        by_level: Floats,
        by_log_amplitude: Floats | float = 0.0,
        by_turns: Floats | float = 0.0,
    ) -> Floats:
        by_phase, direct, by_shares = self.layout.pull_back(phases, pattern, by_level)
        turns, shifts = phases.pull_back(by_phase, by_log_amplitude)
        parts = [self._smoother.pull_back(self._freedom * (turns + direct + by_turns)), shifts]
        if self.widths.designed:
            by_change = np.bincount(
                self._site, self.widths.slope(pattern.shares) * by_shares, len(turns)
            )
            parts.append(self._smoother.pull_back(by_change))
        return np.concatenate(parts)
