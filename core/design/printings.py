"""A design as the printer may make it: as drawn, and with its stiff bands narrower or wider.

Each goal counts by its worst printing (Wang, Lazarov and Sigmund 2011). Where two are equally bad
that has a kink, so the optimisers follow a smooth bound on it, (Σ goalᵖ)^(1/p).
"""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.at_once import at_once, together
from ..shell.solve.equilibrium import Equilibrium, solve
from ..shell.solve.system import Case
from ..shell.wall.body import Body
from .goals.base import Goal, design_gradient

POWER = 4  # p


def solve_printings(
    bodies: Sequence[Body],
    cases: Sequence[Case],
    near: Sequence[Sequence[Equilibrium]] | None,
    tolerance: float,
    effort: float,
) -> list[list[Equilibrium]]:
    """Solve every load case for each body, and return a row for each body.

    A solve starts from the matching row of `near`, or else from the first body's answer.
    """

    def solved(bodies: Sequence[Body], starts: Sequence[Sequence[Any]]) -> list[list[Equilibrium]]:
        pieces = [
            partial(solve, body, case, start, tolerance, effort)
            for body, row in zip(bodies, starts, strict=False)
            for case, start in zip(cases, row, strict=True)
        ]
        found = iter(together(*pieces))
        return [list(islice(found, len(cases))) for _ in bodies[: len(starts)]]

    rows = solved(bodies, near or [[None] * len(cases)])
    return rows + solved(bodies[len(rows) :], rows[:1] * len(bodies))


class Printings:
    def __init__(self, goals: Sequence[Goal], equilibria: Sequence[Sequence[Equilibrium]]) -> None:
        """`equilibria` has a row of load cases for each printing."""
        self._equilibria = equilibria
        self.measures = at_once(lambda row: [goal.measure(row) for goal in goals], equilibria)
        values = np.array([[each.value for each in row] for row in self.measures])
        self.worst = values.max(axis=0)
        ratios = np.divide(values, self.worst, np.ones_like(values), where=self.worst > 0)
        size = (ratios**POWER).sum(axis=0) ** (1 / POWER)
        self.bound, self._slopes = self.worst * size, (ratios / size) ** (POWER - 1)

    def gradients(self, scales: Floats) -> list[Floats]:
        """Of scales · bound, by each printing's own design."""
        return at_once(design_gradient, scales * self._slopes, self.measures, self._equilibria)
