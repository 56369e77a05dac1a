"""The optimisation problem, and one design of it with its simulation and its rank."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from ..numerics.arrays import Floats
from ..shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ..shell.solve.system import Case
from ..shell.wall.body import Body
from ..stripes.layout import Pattern
from .goals.base import Goal, goal_scales
from .printings import Printings, solve_printings
from .safety import Safety

# A typical start's goal, divided by that of an evenly blended sheet that prefers no direction.
USUAL = 2.0
SHARE_TOLERANCE = 5e-3  # a design with a stiff share this far beyond its budget cannot win


@dataclass(frozen=True, eq=False)
class Settings:
    smoothness: float = 1.0  # multiplies the penalty on directions that curl
    barrier: float = 1.0  # multiplies the penalty on stripes that break up
    share_sense: int = 0  # 1 keeps the stiff share below the budget, −1 above it, 0 leaves it free
    budget: float | None = None  # by default the start's share
    tolerance: float = 1e-9  # of equilibria, in energy: goals and gradients keep about six digits
    offsets: Sequence[float] = ()  # by which the printer may move all interfaces
    # False if the start has bands too narrow to print; then any other design beats it.
    start_prints: bool = True


class Judge(Protocol):
    """The model whose figures are reported: the resolved shell, or a laminate."""

    resolved: bool

    def printings(self, pattern: Pattern, offsets: Sequence[float]) -> list[Body]: ...
    def stiff_share(self, pattern: Pattern) -> float: ...


def trial_effort(start: Sequence[Equilibrium]) -> int:
    """The most factorisations for a trial. One far harder to solve than the start is given up."""
    return 80 + 2 * max(each.system.factorisations for each in start)


class Problem:
    def __init__(
        self,
        judge: Judge,
        cases: Sequence[Case],
        start: Callable[["Problem"], "Design"],
        goals: Callable[[Sequence[Equilibrium]], Sequence[tuple[float, Goal]]],
        settings: Settings,
    ) -> None:
        """`goals` gives each goal with its weight, from the equilibria of the start."""
        self.judge, self.cases, self.settings = judge, cases, settings
        self.effort, self.safety = MAX_FACTORISATIONS, Safety()
        # Refines a design's stresses, and tells `safety` by how much they rose.
        self.settle: Callable[[Design], None] = lambda _: None
        self.heeds_safety = False  # see `stages.run`
        self.start = start(self)
        self.effort = trial_effort(self.start.equilibria)
        weighted = [pair for pair in goals(self.start.equilibria) if pair[0] > 0]
        self.goals = [goal for _, goal in weighted]
        self.budget = settings.budget or self.start.share
        self.weights = [weight for weight, _ in weighted]
        self.scales = self.start_scales = goal_scales(self.weights, self.start.values)

    def reweigh(self, references: Floats) -> None:
        """Scale the goals by their values on a sheet without directions, instead of the start's."""
        self.scales = goal_scales(self.weights, USUAL * references)

    def excess(self, share: float) -> float:
        """How far a stiff share is on the wrong side of the budget; negative with room left."""
        sense = self.settings.share_sense
        return sense * (share - self.budget) if sense else -1.0


class Design:
    # By how much its stresses rose on a refined mesh: see `Safety.allow_for`.
    rises: Floats | None = None

    def __init__(
        self,
        problem: Problem,
        pattern: Pattern,
        near: "Design | None" = None,
        patience: float = 1,
        as_drawn: bool = False,
    ) -> None:
        """Solved from a `near` design, or else from rest; SolveError where that fails.

        `patience` multiplies the effort that the problem allows a trial. A design `as_drawn`
        leaves out the other printings.
        """
        self.problem, self.pattern = problem, pattern
        self.offsets = () if as_drawn else problem.settings.offsets
        self._printed: list[list[Equilibrium]] = self._solved(near, patience)
        self.share = problem.judge.stiff_share(pattern)

    @property
    def printed(self) -> list[list[Equilibrium]]:
        """A row of load cases for each printing."""
        self._printed = self._printed or self._solved(None, 1)
        return self._printed

    @property
    def equilibria(self) -> list[Equilibrium]:
        """The load cases of the design as it is drawn, without any misprint."""
        return self.printed[0]

    def free_memory(self) -> None:
        """Keep only the values of its goals. It is solved anew if more is asked of it."""
        _ = self.values
        self._printed = []
        del self.printings

    def _solved(self, near: "Design | None", patience: float) -> list[list[Equilibrium]]:
        problem = self.problem
        return solve_printings(
            problem.judge.printings(self.pattern, self.offsets),
            problem.cases,
            near.printed if near else None,
            problem.settings.tolerance,
            patience * problem.effort if near else MAX_FACTORISATIONS,
        )

    @property
    def excess(self) -> float:
        return self.problem.excess(self.share)

    @property
    def _breach(self) -> float:
        unfit = self is self.problem.start and not self.problem.settings.start_prints
        return max(self.excess, SHARE_TOLERANCE) + unfit

    @property
    def rank(self) -> tuple[float, float]:
        """A sort key for a stage's steps: by budget excess, and then by the goals.
        Lower is better."""
        if self.problem.heeds_safety:
            return self.standing
        return self._breach, self.goal

    @property
    def standing(self) -> tuple[float, float]:
        """A sort key for results: by budget excess plus any lack of safety, and then by
        the goals."""
        return self._breach + self.shortfall, self.goal

    def beats(self, other: "Design") -> bool:
        """Whether its standing is better. The other's safety is costly, so it is found only if need
        be.
        """
        return self.standing < (other._breach, other.goal) or self.standing < other.standing

    @property
    def promise(self) -> tuple[float, float]:
        """A sort key for where to go on from: by budget excess, then by goal plus a
        safety penalty."""
        short = self.shortfall if self.problem.heeds_safety else 0.0
        # The penalty grows steeply, and its last term counts even where the goals are met.
        price = self.goal * ((1 + short) ** 3 - 1) + 0.1 * short
        return self._breach, self.goal + price

    @property
    def loses(self) -> bool:
        """Whether it would be reported as worse than a start that is safe and within the budget."""
        start = self.problem.start
        return self.ratio > start.ratio and start.standing[0] <= SHARE_TOLERANCE

    @property
    def shortfall(self) -> float:
        safety = self.problem.safety
        return safety.short_by(self.used, self.rises) if safety.limits else 0.0

    @cached_property
    def used(self) -> Floats:
        return self.problem.safety.used(self.equilibria)

    @cached_property
    def printings(self) -> Printings:
        return Printings(self.problem.goals, self.printed)

    @cached_property
    def values(self) -> Floats:
        return self.printings.worst

    @property
    def goal(self) -> float:
        """The goals alone; 1 for a usual start."""
        return float(self.problem.scales @ self.values)

    @property
    def ratio(self) -> float:
        """What is reported: the mean of the goals, each over its value at the start."""
        return float(self.problem.start_scales @ self.values)
