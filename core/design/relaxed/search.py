"""From a sheet that prefers no direction to the best directions, by L-BFGS in stages.

    minimise  ln(goal + floor) + smoothness · mean |∇w|² spacing² + pull · mean |w − painted|² / 4
    w = z / √(|z|² + blur²)

Each stage has less blur than the last, so the directions set slowly.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from ...errors import SolveError
from ...numerics.arrays import Floats, dot, scatter
from ...shell.laminate.wall import Laminate
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ...shell.solve.system import Case
from ...surface.tangents import edge_weights
from ..goals.base import Goal, goal_scales
from ..printings import Printings, solve_printings
from ..problem import trial_effort
from ..safety import Safety
from .variables import Directions

BLURS, STEPS = (2.0, 0.3, 0.03), (14, 8, 6)  # of each stage
SMOOTHNESS = 0.03
FLOOR = 1e-3  # of the goal of a sheet without directions; the laminate is no truer than that
STRIDE = 0.3  # the first step of a stage
SETTLED = 1e-3  # a step that gains less ends the stage
ATTEMPTS = 3  # at a sheet whose stripes are safe enough


@dataclass(eq=False)
class Relaxed:
    directions: Directions
    laminate: Laminate
    cases: Sequence[Case]
    goals: Sequence[Goal]
    weights: Sequence[float]
    smoothness: float  # times SMOOTHNESS, and the spacing squared
    pull: float
    tolerance: float = 1e-7
    effort: float = MAX_FACTORISATIONS
    offsets: Sequence[float] = ()  # by which the printer may move all interfaces
    safety: Safety = field(default_factory=Safety)

    def weigh(self, references: Floats, start: Floats) -> None:
        """A goal that the references meet by chance does not outweigh the others without end."""
        self.references = np.maximum(references, FLOOR * start)
        self.scales = goal_scales(self.weights, self.references)

    def undirected(self, start: Floats) -> "Sheet":
        """The sheet that prefers no direction, by whose goals they all count from now on."""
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


class _Hard(Exception):
    """As where a sleeve slides round a body, for a gain that the stripes would not keep."""


def search(sheet: Sheet) -> Sheet:
    for blur, steps in zip(BLURS, STEPS, strict=True):
        sheet, hard = _stage(sheet, blur, steps)
        if hard and blur != BLURS[-1]:
            with suppress(SolveError):
                return Sheet(sheet.problem, sheet.values, BLURS[-1], sheet)
    return sheet


def safer(sheet: Sheet, true: Safety, theirs: Sequence[Equilibrium], anew: bool) -> Sheet:
    """From a sheet whose stripes, solved as `theirs`, are not safe enough."""
    safety = sheet.problem.safety
    safety.follow(true, theirs, sheet.equilibria)
    sheet = search(sheet) if anew else stage(sheet, BLURS[-1])
    for _ in range(2):
        sheet = stage(sheet, BLURS[-1]) if safety.shortfall(sheet.equilibria) else sheet
    return sheet


def stage(start: Sheet, blur: float, steps: int = STEPS[0]) -> Sheet:
    """The best sheet found at this blur; the start if none can carry the loads."""
    return _stage(start, blur, steps)[0]


def _stage(start: Sheet, blur: float, steps: int) -> tuple[Sheet, bool]:
    """Also whether it was cut short, since its solves were so hard."""
    problem, best, lowest, first, spent = start.problem, start, np.inf, np.inf, 0.0
    problem.safety.update(start.equilibria, 1.0, sharp=start.blur == BLURS[-1])

    def evaluate(step: Floats) -> tuple[float, Floats]:
        nonlocal best, lowest, first, spent
        if spent > 1.5 * problem.effort:
            raise _Hard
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

    options = {"maxiter": steps, "maxfun": steps + 4, "maxls": 6, "ftol": SETTLED, "gtol": 1e-9}
    origin = np.zeros_like(start.values)
    try:
        minimize(evaluate, origin, jac=True, method="L-BFGS-B", options=options)
    except _Hard:
        return best, True
    return best, False
