"""The chain from design variables to the objective, and its gradient.

variables → turns → phases → level set → equilibria → goals
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..errors import SolveError
from ..shell.body import Body, Shell
from ..shell.equilibrium import Equilibrium, solve
from ..shell.patch import stiff_share
from ..shell.system import Case
from ..stripes.level_set import level_set
from ..stripes.phases import Phases
from .goals.base import Goal
from .regularisers import Smoother, barrier, roughness

# Weights against goals that start at 1.
SMOOTHNESS = 0.015
BARRIER = 0.03
BLUR = 0.4  # radius over which the variables are smoothed, in spacings


@dataclass(frozen=True, eq=False)
class Settings:
    stiff_share: float = 0.5
    smoothness: float = 1.0  # times SMOOTHNESS
    barrier: float = 1.0  # times BARRIER
    hold_share: bool = False
    tolerance: float = 1e-9  # of equilibria, in energy: goals and gradients keep about six digits


class Problem:
    """The variables are an angle at each site, before smoothing, then the shift of each part."""

    def __init__(
        self,
        start: Phases,
        shell: Shell,
        cases: Sequence[Case],
        goals: Sequence[tuple[float, Goal]],
        settings: Settings,
    ) -> None:
        self.field, self.shell, self.cases, self.settings = start.field, shell, cases, settings
        self.goals = [goal for _, goal in goals]
        self.smoother = Smoother(self.field, BLUR * self.field.spacing)
        self.sites = len(start.turns)
        self.start = Design(self, np.concatenate([start.turns, start.shifts]), start, None)
        total = sum(weight for weight, _ in goals)
        measures = zip(goals, self.start.measures, strict=True)
        self.scales = [weight / total / (each.value or 1.0) for (weight, _), each in measures]

    def evaluate(self, variables: Floats, near: "Design") -> "Design":
        """The design at `variables`, solved from a similar one; SolveError where that fails."""
        return Design(self, variables, self.phases(variables, near), near.equilibria)

    def phases(self, variables: Floats, near: "Design") -> Phases:
        turns = self.smoother(variables[: self.sites])
        return self.field.solve(turns, variables[self.sites :], near.phases)


class Design:
    def __init__(
        self, problem: Problem, variables: Floats, phases: Phases, near: list[Equilibrium] | None
    ) -> None:
        self.problem, self.variables, self.phases = problem, variables, phases
        self.level_set, self._slope = level_set(phases.phase, problem.settings.stiff_share)
        self.body: Body = problem.shell.cut(self.level_set)
        self.equilibria: list[Equilibrium] = [
            solve(self.body, case, near[index] if near else None, problem.settings.tolerance)
            for index, case in enumerate(problem.cases)
        ]
        self.measures = [goal.measure(self.equilibria) for goal in problem.goals]
        self.share, self._share_gradient = stiff_share(self.body.cut)
        self._barrier, self._roughness = barrier(phases), roughness(phases)
        self._weights = BARRIER * problem.settings.barrier, SMOOTHNESS * problem.settings.smoothness

    @property
    def goal(self) -> float:
        """The goals alone, 1 at the start."""
        return sum(
            s * each.value for s, each in zip(self.problem.scales, self.measures, strict=True)
        )

    @property
    def objective(self) -> float:
        return (
            self.goal + self._weights[0] * self._barrier[0] + self._weights[1] * self._roughness[0]
        )

    @cached_property
    def gradient(self) -> Floats:
        """Of `objective`: one adjoint solve for each load case, and one for the eigenvector."""
        scaled = list(zip(self.problem.scales, self.measures, strict=True))
        by_rest = np.zeros_like(self.body.rest)
        for scale, measure in scaled:
            by_rest += scale * measure.by_rest
        for case, equilibrium in enumerate(self.equilibria):
            pulls = [s * m.by_displacement[case] for s, m in scaled if case in m.by_displacement]
            if pulls:
                by_rest += equilibrium.pull_back(np.sum(pulls, axis=0))
        return self._pull_back(
            self.body.level_set_gradient(by_rest),
            self._weights[0] * self._barrier[1],
            self._weights[1] * self._roughness[1],
        )

    def differentiate(self) -> None:
        """Find the gradients now, or raise SolveError: a design without them is a failed one."""
        if not np.isfinite(self.gradient + self.excess_gradient).all():
            raise SolveError("The design has no gradient. Start from other directions.")

    @property
    def excess(self) -> float:
        """How much more stiff material there is than allowed; negative when there is room."""
        return self.share - self.problem.start.share if self.problem.settings.hold_share else -1.0

    @cached_property
    def excess_gradient(self) -> Floats:
        if not self.problem.settings.hold_share:
            return np.zeros_like(self.variables)
        return self._pull_back(self._share_gradient, 0.0, 0.0)

    def _pull_back(
        self, by_level: Floats, by_log: Floats | float, by_turns: Floats | float
    ) -> Floats:
        turns, shifts = self.phases.pull_back(by_level * self._slope, by_log)
        return np.concatenate([self.problem.smoother.pull_back(turns + by_turns), shifts])
