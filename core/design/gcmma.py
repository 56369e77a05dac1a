"""The globally convergent method of moving asymptotes (Svanberg 2002), on mmapy's subproblem."""

from collections.abc import Iterator

import numpy as np
from mmapy import asymp, gcmmasub, raaupdate

from ..errors import SolveError
from .problem import Design, Problem

REACH = 2 * np.pi  # how far a variable may go from its start
FIRST_MOVE, LEAST_MOVE, MOST_MOVE = 0.2, 0.02, 1.0  # the asymptotes' distance, in radians
MAX_TRIALS = 10
RELAX = 0.4
SLACK = 1e-3  # of stiff share, for the constraint's curvature


def gcmma(problem: Problem) -> Iterator[Design]:
    """Accepted designs, each better than the last, until no step gains anything."""
    design = problem.start
    count, one = len(design.variables), np.ones((1, 1))
    point = previous = earlier = low = high = design.variables[:, None]
    lower, upper = point - REACH, point + REACH
    scale = 10.0 * count  # the subproblem's tolerances are absolute
    caution, share_caution = 0.0, 0 * one
    for iteration in range(1, 10**9):
        value, slope = scale * design.objective, scale * design.gradient[:, None]
        excess, excess_slope = scale * design.excess * one, scale * design.excess_gradient[None]
        low, high, least, share_least = asymp(
            iteration, count, point, previous, earlier, lower, upper, low, high, caution,
            share_caution, 1e-6, 1e-6, slope, excess_slope, asyinit=FIRST_MOVE / (2 * REACH),
            asymin=LEAST_MOVE / (2 * REACH), asymax=MOST_MOVE / (2 * REACH),
        )  # fmt: skip
        # What the last step learnt of the curvature spares most of the inner iterations.
        caution = np.maximum(least, RELAX * caution)
        share_caution = np.maximum(share_least, RELAX * share_caution)
        for _ in range(MAX_TRIALS):
            step, *_, value_model, excess_model = gcmmasub(
                1, count, iteration, 1e-5, point, lower, upper, low, high, caution, share_caution,
                value, slope, excess, excess_slope, 1.0, 0 * one, 1e3 * one, 0 * one,
            )  # fmt: skip
            try:
                trial = problem.evaluate(step[:, 0], design)
                good = trial.objective < design.objective + 10 * max(design.excess, 0) * design.goal
                good = good and trial.excess <= SLACK
                if good:
                    trial.gradient  # noqa: B018 (a design with no gradient is a rejected step too)
            except SolveError:
                caution = 10 * caution
                continue
            caution, share_caution = raaupdate(
                step, point, lower, upper, low, high, scale * trial.objective * one,
                scale * trial.excess * one, value_model, excess_model, caution, share_caution,
                1e-6, 1e-6, 1e-7,
            )  # fmt: skip
            if good:
                break
        else:
            return
        earlier, previous, point, design = previous, point, step, trial
        yield design
