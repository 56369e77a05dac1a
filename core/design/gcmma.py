"""The globally convergent method of moving asymptotes (Svanberg 2002), on mmapy's subproblem.

The objective is rough at the scale of the mesh, and stripes that lie along edges sit in a dimple
of it. So the inner iterations shorten a step only down to a floor, which sinks as progress ends.
"""

import warnings
from collections.abc import Iterator
from itertools import count

import numpy as np
from mmapy import asymp, gcmmasub

from ..arrays import Floats
from ..errors import SolveError
from .problem import Design, Problem

REACH = 2 * np.pi  # how far a variable may go from its start
FIRST_MOVE, LEAST_MOVE, MOST_MOVE = 0.4, 0.05, 1.0  # the asymptotes' distance, in radians
FIRST_FLOOR, LAST_FLOOR = 0.06, 1e-4  # root mean square of a step, in radians
PATIENCE = 5  # steps without a new best before the floor is halved
UPHILL = 0.1  # the rise in the objective that such a step may bring
MAX_TRIALS = 8
_ONE = np.ones((1, 1))


def gcmma(problem: Problem, design: Design) -> Iterator[Design]:
    """Accepted designs, until no step gains anything."""
    model = _Model(design)
    floor, best, idle = FIRST_FLOOR, design.objective, 0
    for iteration in count(1):
        model.centre_on(design, iteration)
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
        point = design.variables[:, None]
        self.points, self.asymptotes = [point] * 3, (point, point)
        self.bounds = point - REACH, point + REACH
        self.caution = 0.0

    def centre_on(self, design: Design, iteration: int) -> None:
        self.design, self.iteration = design, iteration
        self.points = [design.variables[:, None], *self.points[:2]]
        # Both functions get slopes of about 1, as the subproblem's tolerances are absolute.
        self.scale = 1 / max(np.abs(design.gradient).mean(), 1e-12)
        self.excess_scale = 1 / (np.abs(design.excess_gradient).mean() or 1.0)
        self.slopes = self.scale * design.gradient[:, None]
        self.excess_slopes = self.excess_scale * design.excess_gradient[None]
        low, high, least, self.excess_caution = asymp(
            iteration, len(design.variables), *self.points, *self.bounds, *self.asymptotes,
            0.0, 0 * _ONE, 1e-6, 1e-6, self.slopes, self.excess_slopes,
            asyinit=FIRST_MOVE / (2 * REACH), asymin=LEAST_MOVE / (2 * REACH),
            asymax=MOST_MOVE / (2 * REACH),
        )  # fmt: skip
        self.asymptotes = low, high
        # What the last step learnt of the curvature spares most of the inner iterations.
        self.caution = max(least.item(), 0.6 * self.caution)

    def merit(self, design: Design) -> float:
        return self.scale * design.objective + self.excess_scale * max(design.excess, 0)

    def minimiser(self) -> Floats:
        design = self.design
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # its interior point method ends ill-conditioned
            point = gcmmasub(
                1, len(design.variables), self.iteration, 1e-5, self.points[0], *self.bounds,
                *self.asymptotes, self.caution, 0.01 * self.excess_caution, 0.0, self.slopes,
                self.excess_scale * design.excess * _ONE, self.excess_slopes,
                1.0, 0 * _ONE, 3 * _ONE, 0 * _ONE,
            )[0][:, 0]  # fmt: skip
        if not np.isfinite(point).all():
            raise SolveError("The optimiser found no step.")
        return point
