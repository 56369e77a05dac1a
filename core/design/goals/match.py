"""Move a region as close as can be to target displacements."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure, sum_of_squares


@dataclass(frozen=True, eq=False)
class Match:
    """The mean of |u − ũ|², in m²."""

    weights: Floats  # (n, 3): each vertex's share of the region, on the chosen axes
    target: Floats  # (n, 3)
    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        """The error is split into two misses: one in the movement's size, and one in its shape."""
        displacement, count = equilibria[self.case].displacement, len(self.target)
        moved, misses = displacement[:count, :3], []
        rest = moved - self.target
        for mode in (moved, None):
            mode = rest if mode is None else mode
            if size := np.sqrt((self.weights * mode**2).sum()):
                gradient = np.zeros_like(displacement)
                gradient[:count, :3] = self.weights * mode / size
                miss = float((gradient[:count, :3] * rest).sum())
                misses.append(Measure(miss, {self.case: gradient}))
                rest = rest - miss * mode / size
        return sum_of_squares(*misses)
