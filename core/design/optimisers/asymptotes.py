"""The convex subproblem of the method of moving asymptotes (Svanberg 2002), for one constraint.

Its dual has a single variable, so a root search solves it, far faster than the interior point
method of mmapy, against which it is tested.
"""

import numpy as np
from scipy.optimize import brentq

from ...numerics.arrays import Floats


def minimiser(
    distance: Floats,
    objective: tuple[Floats, float],
    constraint: tuple[Floats, float],
    excess: float,
    penalty: float,
    bounds: tuple[Floats | float, Floats | float] = (-np.inf, np.inf),
) -> Floats:
    """The step, for asymptotes at ± `distance`, and within its `bounds`.

    Each function is given by its slopes and its added curvature. The constraint has the value
    `excess` here, and what remains of it above 0 costs `penalty` for each unit.
    """
    (p0, q0), (p1, q1) = (
        [np.maximum(sign * slopes, 0) + 1e-3 * np.abs(slopes) + curvature for sign in (1, -1)]
        for slopes, curvature in (objective, constraint)
    )

    def step(multiplier: float) -> Floats:
        rising, falling = np.sqrt(p0 + multiplier * p1), np.sqrt(q0 + multiplier * q1)
        free = distance * np.clip((falling - rising) / (falling + rising), -0.9, 0.9)
        return np.clip(free, *bounds)

    def remaining(multiplier: float) -> float:
        s = step(multiplier)
        return excess + float((distance * s) @ (p1 / (distance - s) - q1 / (distance + s)))

    if remaining(0) <= 0:
        return step(0)
    return step(penalty if remaining(penalty) >= 0 else brentq(remaining, 0, penalty))
