"""By how much a design misses its targets, in each printing.

A goal is the sum of the squares of its misses. One without a target has one miss, its square root.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints
from ..printings import POWER


@dataclass(frozen=True, eq=False)
class Misses:
    values: Floats  # (k,)
    goal: Ints  # (k,) the one that each belongs to
    printing: Ints  # (k,)

    def bound(self, scales: Floats, change: Floats | float = 0.0) -> tuple[float, Floats]:
        """The scaled goals after the misses have changed by so much, and their gradient by the
        change.
        """
        values, places = self.values + change, (self.printing, self.goal)
        goals = np.zeros((self.printing.max(initial=0) + 1, len(scales)))
        np.add.at(goals, places, values**2)
        worst = goals.max(axis=0)
        ratios = np.divide(goals, worst, np.ones_like(goals), where=worst > 0)
        size = np.linalg.norm(ratios, POWER, axis=0)
        slopes = scales * (ratios / size) ** (POWER - 1)
        return float(scales @ (worst * size)), 2 * values * slopes[places]
