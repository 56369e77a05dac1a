"""The globally convergent method of moving asymptotes (Svanberg 2002).

The objective is rough at the scale of the mesh, and stripes that lie along edges sit in a dimple
of it. So the inner iterations shorten a step only down to a floor, which sinks as progress ends.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..errors import SolveError
from .asymptotes import minimiser
from .problem import Design, Problem

REACH = 2 * np.pi  # how far a variable may go from its start
FIRST_MOVE, LEAST_MOVE, MOST_MOVE = 0.4, 0.05, 1.0  # the asymptotes' distance, in radians
FIRST_FLOOR, LAST_FLOOR = 0.06, 1e-4  # root mean square of a step, in radians
PATIENCE = 5  # steps without a new best before the floor is halved
UPHILL = 0.1  # the rise in the objective that such a step may bring
MAX_TRIALS = 8
PENALTY = 3.0  # on a broken constraint, against an objective of equal slopes


def gcmma(problem: Problem, design: Design) -> Iterator[Design]:
    """Accepted designs, until no step gains anything."""
    model = _Model(design)
    floor, best, idle = FIRST_FLOOR, design.objective, 0
    while True:
        model.centre_on(design)
        for _ in range(MAX_TRIALS):
            try:
                variables = model.minimiser()
                length = float(np.sqrt(np.mean((variables - design.variables) ** 2)))
                trial = problem.evaluate(variables, design)
                rise = (model.merit(trial) - model.merit(design)) / (model.scale * design.objective)
                if rise < 0 or (length < floor and rise < UPHILL) or length < floor / 10:
                    trial.differentiate()
                    break
                model.caution *= np.clip(1 + 1.5 * length / floor, 2.5, 4)
            except SolveError:
                model.caution *= 10
        else:
            return
        design = trial
        yield design
        idle = 0 if design.objective < best else idle + 1
        best = min(best, design.objective)
        if idle >= PATIENCE:
            floor, idle = floor / 2, 0
        if floor < LAST_FLOOR:
            return


class _Model:
    """The convex approximation. `caution` is Svanberg's ρ: more of it gives a shorter step."""

    def __init__(self, design: Design) -> None:
        self.origin, self.points = design.variables, [design.variables] * 2
        self.distance, self.caution = np.full(len(self.origin), FIRST_MOVE), 0.0

    def centre_on(self, design: Design) -> None:
        # The asymptotes widen where a variable keeps its course, and close in where it turns back.
        course = (design.variables - self.points[0]) * (self.points[0] - self.points[1])
        factor = np.select([course > 0, course < 0], [1.2, 0.7], 1.0)
        self.distance = np.clip(factor * self.distance, LEAST_MOVE, MOST_MOVE)
        self.design, self.points = design, [design.variables, self.points[0]]
        # Both functions get slopes of about 1.
        self.scale = 1 / max(np.abs(design.gradient).mean(), 1e-12)
        self.excess_scale = 1 / (np.abs(design.excess_gradient).mean() or 1.0)
        # What the last step learnt of the curvature spares most of the inner iterations.
        self.caution = max(0.1, 0.6 * self.caution)

    def merit(self, design: Design) -> float:
        return self.scale * design.objective + self.excess_scale * max(design.excess, 0)

    def minimiser(self) -> Floats:
        design, travelled = self.design, self.design.variables - self.origin
        return design.variables + minimiser(
            self.distance,
            (-REACH - travelled, REACH - travelled),
            (self.scale * design.gradient, self.caution),
            (self.excess_scale * design.excess_gradient, 1e-3),
            self.excess_scale * design.excess,
            PENALTY,
        )
