"""A design as a point among design variables, with its objective and the gradient of that.

variables → level set → equilibria → goals
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...shell.wall.patch import stiff_share
from ...stripes.layout import Layout, Pattern
from ...stripes.moved_interfaces import MovedInterfaces
from ..problem import Design, Problem, Settings


@dataclass(frozen=True, eq=False)
class Drawn:
    """What a chain makes of its variables."""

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
    ) -> None:
        super().__init__(problem, drawn.pattern, near, patience)
        self.chain, self.variables, self.drawn = chain, variables, drawn
        self.share, self._by_share = stiff_share(self.equilibria[0].body.cut)
        self._unsafe = problem.safety.penalty(self.equilibria)

    def moved(self, variables: Floats, chain: Chain | None = None, patience: float = 1) -> "Point":
        """The design at other variables, solved from this one; SolveError where that fails."""
        chain = chain or self.chain
        drawn = chain.draw(variables, self.drawn, self.problem.settings)
        return Point(self.problem, chain, variables, drawn, self, patience)

    @property
    def objective(self) -> float:
        goals = float(self.problem.scales @ self.printings.bound)
        return goals + self.drawn.penalty + self._unsafe.value

    @cached_property
    def by_level_set(self) -> Floats:
        """The gradient of the goals: one adjoint solve for each load case of each printing."""
        mesh, total = self.chain.layout.mesh, np.zeros_like(self.pattern.level_set)
        offsets, gradients = (
            self.problem.settings.offsets,
            self.printings.gradients(self.problem.scales),
        )
        for offset, row, by_rest in zip((0, *offsets), self.printed, gradients, strict=True):
            moved = MovedInterfaces(mesh, self.pattern.level_set, offset)
            total += moved.pull_back(row[0].body.level_set_gradient(by_rest))
        return total

    @cached_property
    def gradient(self) -> Floats:
        """Of `objective`."""
        by_level_set = self.by_level_set
        if self._unsafe.value:
            body = self.equilibria[0].body
            by_level_set = by_level_set + body.level_set_gradient(self._unsafe.by_design())
        return self.drawn.pull_back_penalised(by_level_set)

    @cached_property
    def excess_gradient(self) -> Floats:
        sense, body = self.problem.settings.share_sense, self.equilibria[0].body
        if not sense:
            return np.zeros_like(self.variables)
        return self.drawn.pull_back(sense * body.shell.drawn.pull_back(self._by_share))

    def differentiate(self) -> None:
        """Find the gradients now, or raise SolveError: a design without them is a failed one."""
        if not np.isfinite(self.gradient + self.excess_gradient).all():
            raise SolveError("The design has no gradient. Start from other directions.")


Method = Callable[[Point], Iterator[Point]]
