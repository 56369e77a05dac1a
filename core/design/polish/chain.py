"""A design that the polish can move: its variables, its objective, and the objective's gradient.

variables → level set → equilibria → goals
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...numerics.at_once import at_once
from ...shell.solve.equilibrium import Equilibrium
from ...shell.wall.patch import stiff_share
from ...stripes.layout import Layout, Pattern
from ...stripes.moved_interfaces import MovedInterfaces
from ..goals.base import Measure, design_gradients, misses_of
from ..problem import Design, Problem, Settings
from .misses import Misses

STEP_EFFORT = 30  # factorisations


@dataclass(frozen=True, eq=False)
class Drawn:
    """The pattern that some variables give, and the way to carry gradients back to them."""

    pattern: Pattern
    pull_back: Callable[[Floats], Floats]  # from a gradient by the level set to the variables
    pull_back_penalised: Callable[[Floats], Floats]  # and with the penalty's gradient added
    penalty: float = 0.0  # that keeps the pattern clean
    phases: Any = None  # from which those of the next variables are solved


class Chain(Protocol):
    layout: Layout

    def draw(self, values: Floats, near: Drawn, settings: Settings) -> Drawn: ...


class Point(Design):
    def __init__(
        self,
        problem: Problem,
        chain: Chain,
        variables: Floats,
        drawn: Drawn,
        near: Design | None,
        patience: float = 1.0,
        as_drawn: bool = False,
    ) -> None:
        super().__init__(problem, drawn.pattern, near, patience, as_drawn)
        self.chain, self.variables, self.drawn = chain, variables, drawn
        self.share, self._by_share = stiff_share(self.equilibria[0].body.cut)
        self._unsafe = problem.safety.penalty(self.equilibria)

    def moved(
        self,
        variables: Floats,
        chain: Chain | None = None,
        patience: float = 1,
        as_drawn: bool | None = None,
    ) -> "Point":
        """The design at other variables, solved from this one; SolveError where that fails."""
        chain, as_drawn = chain or self.chain, not self.offsets if as_drawn is None else as_drawn
        drawn = chain.draw(variables, self.drawn, self.problem.settings)
        return Point(self.problem, chain, variables, drawn, self, patience, as_drawn)

    def stepped(self, step: Floats) -> "Point":
        """The design after a step, with its gradients. A step that is hard to solve raises
        SolveError, since trying a shorter one is cheaper.
        """
        trial = self.moved(
            self.variables + step, patience=min(STEP_EFFORT / self.problem.effort, 1)
        )
        if not np.isfinite(trial.slopes).all():
            raise SolveError("The design has no gradient. Start from other directions.")
        return trial

    @property
    def objective(self) -> float:
        goals = float(self.problem.scales @ self.printings.bound)
        return goals + self.drawn.penalty + self._unsafe.value

    @cached_property
    def misses(self) -> Misses:
        found = [
            (miss.value, goal, printing)
            for printing, row in enumerate(self.printings.measures)
            for goal, measure in enumerate(row)
            for miss in misses_of(measure)
        ]
        values, goals, printings = np.reshape(found, (-1, 3)).T
        return Misses(values, goals.astype(int), printings.astype(int))

    @cached_property
    def _misses_by_level_set(self) -> Floats:
        """(misses, n): one adjoint solve for each."""
        mesh, level_set = self.chain.layout.mesh, self.pattern.level_set

        def of_printing(offset: float, ends: list[Equilibrium], row: list[Measure]) -> list[Floats]:
            moved = MovedInterfaces(mesh, level_set, offset)
            by_rest = design_gradients([miss for each in row for miss in misses_of(each)], ends)
            return [moved.pull_back(ends[0].body.level_set_gradient(each)) for each in by_rest]

        offsets = 0, *self.offsets
        rows = at_once(of_printing, offsets, self.printed, self.printings.measures)
        return np.reshape([each for row in rows for each in row], (-1, len(level_set)))

    @property
    def by_level_set(self) -> Floats:
        """The gradient of the goals."""
        return self.misses.bound(self.problem.scales)[1] @ self._misses_by_level_set

    @cached_property
    def slopes(self) -> Floats:
        """(misses + 2, variables): the gradients of the misses, the penalties and the excess."""
        sense, body = self.problem.settings.share_sense, self.equilibria[0].body
        unsafe = np.zeros_like(self.pattern.level_set)
        if self._unsafe.value:
            unsafe = body.level_set_gradient(self._unsafe.by_design())
        excess = np.zeros_like(self.variables)
        if sense:
            excess = self.drawn.pull_back(sense * body.shell.drawn.pull_back(self._by_share))
        misses = map(self.drawn.pull_back, self._misses_by_level_set)
        return np.array([*misses, self.drawn.pull_back_penalised(unsafe), excess])

    @property
    def gradient(self) -> Floats:
        """Of `objective`."""
        return self.misses.bound(self.problem.scales)[1] @ self.slopes[:-2] + self.slopes[-2]

    @property
    def excess_gradient(self) -> Floats:
        return self.slopes[-1]


Method = Callable[[Point], Iterator[Point]]
