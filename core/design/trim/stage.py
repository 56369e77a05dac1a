"""The steps of trimming: they improve the densities, and then turn them into printable bands.

At first the threshold is soft and the penalty mild, so faint bands can grow and broken ones heal.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ...stripes.layout import Pattern
from ..brief import NetBrief
from ..lay.budget import fitted
from ..optimisers.shares import ShareSteps, has_settled
from ..problem import SHARE_TOLERANCE, Problem
from .densities import Densities

SHARPNESS, PENALTY = (3.0, 14.0), (1.5, 3.0)  # at the first step, and after the ramp
RAMP = 0.5  # of the steps that trimming may take
MOVE = 1.6  # the most that a value changes at once, in widths of the soft threshold
RETRIMS, RETRIM_STEPS = 3, 6
# A small budget starts larger by the share LENT, and is paid back over the share REPAID of the
# ramp. Otherwise ribs would break early.
LENT, REPAID = 0.75, 0.8
BROKEN = 1.5  # a goal that rises by this factor shows that a load path has broken


class Trimming:
    def __init__(
        self, problem: Problem, brief: NetBrief, densities: Densities, start: Floats, room: Floats
    ) -> None:
        """`start` and `room`, the most that each density may be, are at the vertices."""
        self._problem, self._brief, self._densities = problem, brief, densities
        vertex = np.unique(brief.sites, return_index=True)[1]
        fixed = brief.layout.fixed[vertex]
        low, high = 1.0 * (fixed > 0), np.where(fixed, fixed > 0, room[vertex])
        self.values, self._step = np.clip(start[vertex], low, high), ShareSteps(low, high)
        self._held_back = 0.0  # of the budget, for the cleaning

    def draft(self, laid: Pattern, values: Floats) -> Pattern:
        return replace(laid, level_set=self._densities.level_set(values))

    def steps(self, most: int) -> Iterator[float]:
        """Take the steps, and yield the search model's goal after each but the last.

        They end once the goal has settled, or where the shell cannot carry the loads.
        """
        brief, goals = self._brief, []
        ramp = most if brief.lean else min(round(RAMP * brief.trims), most)
        for number in range(1, most + 1):
            left = max(ramp - number, 0) / max(ramp - 1, 1)
            sharpness, penalty = (
                last * (first / last) ** left for first, last in (SHARPNESS, PENALTY)
            )
            lent = LENT * brief.lean * max(1 - number / (REPAID * ramp), 0)
            self._held_back = -lent * self._problem.budget
            try:
                goals.append(self._advance(sharpness, penalty))
            except SolveError:
                return
            if number == most or (not left and has_settled(goals)):
                return
            yield goals[-1]

    def finished(self) -> Floats:
        """The level set to print: smooth, nowhere too narrow, and within the budget if possible.

        Where widening narrow bands takes more than the wide ones can give, trimming goes on with
        so much less material, for as long as no load path breaks.
        """
        problem, brief, fairer = self._problem, self._brief, self._brief.fairer
        tried: list[tuple[float, int, Floats]] = []
        first = 0.0
        while True:
            fair = fairer.faired(brief.clean(fairer.faired(self._densities.level_set(self.values))))
            level_set = fitted(problem, brief, fairer.mover(fair))[1]
            excess = problem.excess(share_if_cut(brief.mesh, level_set))
            tried.append((excess, len(tried), level_set))
            if excess <= SHARE_TOLERANCE or len(tried) > RETRIMS:
                return min(tried)[2]
            self._held_back += excess
            try:
                goals = [self._advance(SHARPNESS[1], PENALTY[1]) for _ in range(RETRIM_STEPS)]
            except SolveError:
                return min(tried)[2]
            if goals[-1] > BROKEN * (first := first or goals[0]):
                return min(tried)[2]

    def _advance(self, sharpness: float, penalty: float) -> float:
        problem = self._problem
        found = self._densities.evaluate(self.values, sharpness, penalty, problem.scales)
        costs = problem.settings.share_sense * found.widened_by_values
        excess, move = problem.excess(found.share) + self._held_back, min(MOVE / sharpness, 0.4)
        self.values = self._step(self.values, found.goal, found.by_values, costs, excess, move)
        return found.goal
