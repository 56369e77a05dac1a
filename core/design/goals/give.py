"""Let a region give way to its load by a given amount: a stiffness, for a load of known size."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure, sum_of_squares


@dataclass(frozen=True, eq=False)
class Give:
    """The square of the miss in the region's mean travel along the load, in m²."""

    weights: Floats  # (n, 3): each vertex's share of the region, times the load's direction
    travel: float
    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        displacement, count = equilibria[self.case].displacement, len(self.weights)
        miss = float((self.weights * displacement[:count, :3]).sum()) - self.travel
        gradient = np.zeros_like(displacement)
        gradient[:count, :3] = self.weights
        return sum_of_squares(Measure(miss, {self.case: gradient}))
