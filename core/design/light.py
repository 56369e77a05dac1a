"""The goals on the light shell, on which a net's sheet and the trimming search."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..errors import SolveError
from ..numerics.arrays import Floats, norm
from ..shell.graded.body import GradedShell
from ..shell.graded.laws import Laws
from ..shell.graded.linear import LinearShell
from ..shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium, solve
from ..shell.solve.system import Case
from ..shell.wall.body import Shell
from .goals.base import Goal, design_gradient
from .printings import POWER
from .problem import trial_effort

TOLERANCE = 1e-7  # of a nonlinear equilibrium, in energy


class Light:
    def __init__(
        self, shell: Shell, spacing: float, cases: Sequence[Case], goals: Sequence[Goal]
    ) -> None:
        self.common, self.cases, self.goals = GradedShell(shell), cases, goals
        self.laws, self.mesh = Laws(self.common, spacing), shell.mesh
        self.latest = np.zeros(len(goals))  # their values, as last evaluated
        self._linear: LinearShell | None = None
        self._near: dict[int, list[Equilibrium]] = {}
        self._effort: float = MAX_FACTORISATIONS

    @property
    def linear(self) -> bool:
        return self._linear is not None

    def linearise(self) -> None:
        self._linear = LinearShell(self.common.graded(self.laws.soft), self.cases)

    def linearise_if_true(self, grading: Floats, within: float) -> None:
        """If linear theory gives this grading's movement to this share, and nothing touches."""
        ends = self._solve(grading)
        if any(load.touches for end in ends for load in end.loads):
            return
        with suppress(SolveError):
            self.linearise()
            pairs = zip(ends, self._solve(grading), strict=True)
            moved = [(true.displacement[:, :3], ours.displacement[:, :3]) for true, ours in pairs]
            if all(norm(a - b).max() <= within * norm(a).max() for a, b in moved):
                return
        self._linear = None

    def values(self, grading: Floats) -> Floats:
        ends = self._solve(grading)
        return np.array([goal.measure(ends).value for goal in self.goals])

    def evaluate(self, scales: Floats, gradings: Sequence[Floats]) -> tuple[float, list[Floats]]:
        """The goal of the worst grading, as in `printings`, and its gradient by each."""
        totals, gradients = np.zeros(len(gradings)), []
        for index, grading in enumerate(gradings):
            ends = self._solve(grading, index)
            measures = [goal.measure(ends) for goal in self.goals]
            self.latest = np.array([each.value for each in measures])
            totals[index] = scales @ self.latest
            gradients.append(design_gradient(scales, measures, ends))
        bound = float(np.linalg.norm(totals, POWER))
        slopes = (totals / (bound or 1.0)) ** (POWER - 1)
        return bound, [slope * each for slope, each in zip(slopes, gradients, strict=True)]

    def _solve(self, grading: Floats, index: int = 0) -> list[Equilibrium]:
        body = self.common.graded(grading)
        if self._linear:
            return self._linear.solve(body)
        near: Sequence[Equilibrium | None] = [None] * len(self.cases)
        near = self._near.get(index) or self._near.get(0) or near
        pairs = zip(self.cases, near, strict=True)
        ends = [solve(body, case, start, TOLERANCE, self._effort) for case, start in pairs]
        self._effort = self._effort if self._near else trial_effort(ends)
        self._near[index] = ends
        return ends
