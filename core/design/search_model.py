"""A fast, approximate model of the part, on which a net's sheet and the trimming search.

Each triangle has one blended stiffness, called its grading, so the mesh never changes.
"""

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

# The share of the movement that linear theory may miss. A target must be hit, but the stiffest
# design hardly depends on it.
NEARLY, ROUGHLY = 0.05, 0.25
TOLERANCE = 1e-7  # of a nonlinear equilibrium, in energy


class SearchModel:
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

    def choose_theory(self, grading: Floats, stiffens: bool) -> bool:
        """Choose linear or nonlinear solves for the search. Returns whether both agree on this
        grading.

        If they agree, the quicker linear ones are used. A search for stiffness also uses them when
        this grading buckles, since a good design will not.
        """
        if any(case.touches for case in self.cases):
            return False
        true = None
        with suppress(SolveError):
            true = [end.displacement[:, :3] for end in self._solve(grading)]
        with suppress(SolveError):
            self.linearise()
            linear = [end.displacement[:, :3] for end in self._solve(grading)]
            pairs, within = (
                list(zip(true or (), linear, strict=False)),
                ROUGHLY if stiffens else NEARLY,
            )
            if true and all(norm(a - b).max() <= within * norm(a).max() for a, b in pairs):
                return True
            if stiffens and (not true or any(norm(a).max() > 2 * norm(b).max() for a, b in pairs)):
                return False
        self._linear = None
        return False

    def values(self, grading: Floats) -> Floats:
        ends = self._solve(grading)
        return np.array([goal.measure(ends).value for goal in self.goals])

    def evaluate(self, scales: Floats, gradings: Sequence[Floats]) -> tuple[float, list[Floats]]:
        """A smooth maximum of the goal over the gradings, and its gradient by each of them."""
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
