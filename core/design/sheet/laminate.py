"""The search for the best directions of one family, on the laminate. It starts from a sheet that
prefers no direction, and runs L-BFGS in stages.

    minimise  ln(goal + floor) + smoothness · mean |∇w|² spacing² + pull · mean |w − painted|² / 4
    w = z / √(|z|² + blur²)

Each stage has less blur than the last, so the directions set slowly.
"""

from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats, dot, scatter
from ...shell.laminate.wall import Laminate
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ...shell.solve.system import Case
from ...surface.tangents import edge_weights
from ..goals.base import Goal, goal_scales
from ..optimisers.quasi_newton import quasi_newton
from ..printings import Printings, solve_printings
from ..problem import trial_effort
from ..safety import Safety
from .directions import Directions

SAFETY_ROUNDS = 5  # at most, each with a steeper penalty
BLURS, STEPS = (2.0, 0.3, 0.03), (14, 8, 6)  # of each stage
SMOOTHNESS = 0.03
# Added to the goal, as a share of its start; the laminate is not more accurate than that.
FLOOR = 1e-3
STRIDE = 0.3  # the first step of a stage
SETTLED = 1e-3  # a step that gains less ends the stage
GAIN = 0.005  # a further round that gains less is the last


@dataclass(eq=False)
class Relaxed:
    """The sheet's optimisation problem: the job with its bands blended into a laminate."""

    directions: Directions
    laminate: Laminate
    cases: Sequence[Case]
    goals: Sequence[Goal]
    weights: Sequence[float]
    smoothness: float  # times SMOOTHNESS, and the spacing squared
    pull: float
    free: bool = True  # or else the search begins at the painted directions
    round: int = STEPS[0]  # steps, once the directions are sharp
    tolerance: float = 1e-7
    effort: float = MAX_FACTORISATIONS
    offsets: Sequence[float] = ()  # by which the printer may move all interfaces
    safety: Safety = field(default_factory=Safety)

    def weigh(self, references: Floats, start: Floats) -> None:
        """Scale the goals by the references. A floor keeps one that is met by chance from
        dominating.
        """
        self.references = np.maximum(references, FLOOR * start)
        self.scales = goal_scales(self.weights, self.references)

    def undirected(self, start: Floats) -> "Sheet":
        """The sheet that prefers no direction. From now on, the goals are scaled by its values."""
        sheet = Sheet(self, self.directions.start, BLURS[0])
        self.weigh(sheet.printings.worst, start)
        self.effort = trial_effort(sheet.equilibria)
        return sheet


class Sheet:
    """One design on the laminate."""

    def __init__(
        self, problem: Relaxed, values: Floats, blur: float, near: "Sheet | None" = None
    ) -> None:
        self.problem, self.values, self.blur, directions = problem, values, blur, problem.directions
        self.doubled, self.shares = directions.doubled(values), directions.shares(values)[0]
        shares = directions.layout.kept_shares(self.shares)
        body = problem.laminate.lay(directions.tensors(self.doubled), shares, blur)
        self._bodies = [body, *map(body.widened, problem.offsets)]
        self._printed: list[list[Equilibrium]] = solve_printings(
            self._bodies,
            problem.cases,
            near._printed if near else None,
            problem.tolerance,
            problem.effort,
        )
        self.equilibria = self._printed[0]
        self.printings = Printings(problem.goals, self._printed)

    @property
    def goal(self) -> float:
        return float(self.problem.scales @ self.printings.worst)

    @cached_property
    def along(self) -> Floats:
        return self.problem.directions.along(self.doubled)

    def objective(self) -> tuple[float, Floats]:
        """With its gradient."""
        problem, directions = self.problem, self.problem.directions
        total = float(problem.scales @ (self.printings.bound + FLOOR * problem.references))
        gradients = self.printings.gradients(problem.scales / total)
        unsafe = problem.safety.penalty(self.equilibria)
        gradients[0] = gradients[0] + unsafe.by_design()
        pulled = (body.pull_back(each) for body, each in zip(self._bodies, gradients, strict=True))
        by_tensors, by_shares = (np.sum(each, axis=0) for each in zip(*pulled, strict=True))
        size = np.sqrt(dot(self.doubled, self.doubled) + self.blur**2)[:, None]
        penalty, by_w = self._penalty(w := self.doubled / size)
        by_doubled = dot(directions.basis, by_tensors[:, None])
        by_doubled += (by_w - w * dot(w, by_w)[:, None]) / size
        penalty += unsafe.value
        return np.log(total) + penalty, directions.pull_back(self.values, by_doubled, by_shares)

    def _penalty(self, w: Floats) -> tuple[float, Floats]:
        problem, directions = self.problem, self.problem.directions
        mesh, tensors = directions.layout.mesh, directions.tensors(w)
        weights = SMOOTHNESS * problem.smoothness * edge_weights(mesh) / (2 * mesh.areas.sum())
        change = np.diff(tensors[mesh.edges], axis=1)[:, 0]
        by_ends = 2 * (weights[:, None] * change)[:, None] * [[-1], [1]]
        gradient = dot(directions.basis, scatter(mesh.edges, by_ends, len(w))[:, None])
        astray, springs = w - directions.painted, problem.pull * directions.areas / 4
        value = weights @ dot(change, change) + springs @ dot(astray, astray)
        return float(value), gradient + 2 * springs[:, None] * astray


Search = Generator[Sheet, None, Sheet]  # yields the best sheet after each step, and returns it


class _OverBudget(Exception):
    """Raised when a stage exceeds its solver budget, as where a sleeve slides round a body."""


def search(sheet: Sheet) -> Search:
    for blur, steps in zip(BLURS, STEPS, strict=True):
        sheet, cut_short = yield from _stage(sheet, blur, steps)
        if cut_short and blur != BLURS[-1]:
            with suppress(SolveError):
                return Sheet(sheet.problem, sheet.values, BLURS[-1], sheet)
    return sheet


def safer(sheet: Sheet, true: Safety, theirs: Sequence[Equilibrium]) -> Search:
    """Search again with a safety penalty. `theirs` are the sheet's stripes as the accurate model
    solved them, which were not safe enough.
    """
    safety = sheet.problem.safety
    anew = safety.limits is None and sheet.problem.free
    safety.follow(true, theirs, sheet.equilibria)
    # Start afresh, since from far beyond a travel limit one step would jump to the stiffest sheet.
    if anew and safety.travels:
        sheet = Sheet(sheet.problem, sheet.problem.directions.start, BLURS[0], sheet)
    sheet = yield from (search(sheet) if anew else further(sheet))
    for _ in range(SAFETY_ROUNDS):
        if not safety.shortfall(sheet.equilibria):
            break
        sheet = yield from further(sheet)
    return sheet


def further(start: Sheet) -> Search:
    """One more round, with sharp directions."""
    return (yield from _stage(start, BLURS[-1], start.problem.round))[0]


def _stage(start: Sheet, blur: float, steps: int) -> Generator[Sheet, None, tuple[Sheet, bool]]:
    """The best sheet at this blur, or the start; and whether the solver's budget cut it short."""
    problem, best, lowest, first, spent = start.problem, start, np.inf, np.inf, 0.0
    problem.safety.update(start.equilibria, 1.0, sharp=start.blur == BLURS[-1])

    def evaluate(step: Floats) -> tuple[float, Floats]:
        nonlocal best, lowest, first, spent
        if spent > 1.5 * problem.effort:
            raise _OverBudget
        try:
            sheet = Sheet(problem, start.values + STRIDE * step, blur, best)
            value, gradient = sheet.objective()
        except SolveError:
            spent += problem.effort
            return 1.0, np.zeros_like(step)
        spent += max(each.system.factorisations for each in sheet.equilibria)
        if not step.any():
            first = value
        if value < lowest:
            best, lowest = sheet, value
        return value - first, STRIDE * gradient

    options = {"maxfun": steps + 4, "maxls": 6, "ftol": SETTLED, "gtol": 1e-9}
    try:
        for _ in quasi_newton(evaluate, len(start.values), steps, **options):
            yield best
    except _OverBudget:
        return best, True
    return best, False
