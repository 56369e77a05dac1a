"""Moving asymptotes (Svanberg 1987) for many shares within bounds, under one budget."""

from collections.abc import Sequence

import numpy as np

from ...numerics.arrays import Floats
from .asymptotes import minimiser

FIRST, LEAST, MOST = 1.5, 0.02, 6.0  # the asymptotes' distance
WIDER, CLOSER = 1.2, 0.65
SLACK = 0.01  # beyond this excess, the budget comes first
PENALTY = 1e4  # the price of exceeding the budget, where goal and budget have equal slopes
# A search ends once so many goals in a row differ by less than the mesh's own error.
STILL, SETTLED = 4, 0.01


def has_settled(goals: Sequence[float]) -> bool:
    return len(goals) >= STILL and max(goals[-STILL:]) < (1 + SETTLED) * min(goals[-STILL:])


class ShareSteps:
    def __init__(self, low: Floats, high: Floats) -> None:
        self._low, self._high = low, high
        self._distance, self._last = np.full(low.shape, FIRST), np.zeros(low.shape)

    def __call__(
        self, values: Floats, goal: float, slopes: Floats, costs: Floats, excess: float, move: float
    ) -> Floats:
        """The next values, at most `move` away. `costs` are the slopes of the budget's `excess`."""
        size, cost = (float(np.abs(each).sum()) or 1.0 for each in (slopes, costs))
        low, high = (np.clip(each - values, -move, move) for each in (self._low, self._high))
        least = 1e-6 / values.size
        step = minimiser(
            self._distance.ravel(),
            (slopes.ravel() / size, least),
            (costs.ravel() / cost, 0.0),
            excess / cost,
            PENALTY,
            (low.ravel(), high.ravel()),
        ).reshape(values.shape)
        # A goal is never negative, so a step that promises more than all of it would overshoot.
        if excess < SLACK and (promise := -float((slopes * step).sum())) > goal:
            step *= goal / promise
        course, self._last = step * self._last, step
        factor = np.select([course > 0, course < 0], [WIDER, CLOSER], 1.0)
        self._distance = np.clip(self._distance * factor, LEAST, MOST)
        return values + step
