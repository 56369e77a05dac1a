"""A limit on how far any point of a region moves."""

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Ints, norm
from ..shell.solve.equilibrium import Equilibrium

POWER = 16  # of the norm that stands for the largest movement


@dataclass(frozen=True, eq=False)
class TravelLimit:
    vertices: Ints
    most: float
    cases: frozenset[int]

    def reached(self, end: Equilibrium) -> float:
        return float(self._lengths(end).max(initial=0))

    def smooth(self, end: Equilibrium) -> tuple[float, Floats]:
        """A smooth stand-in for the largest movement, and the gradient of its logarithm."""
        lengths, gradient = self._lengths(end), np.zeros_like(end.displacement)
        if not (largest := lengths.max(initial=0)):
            return 0.0, gradient
        shares = lengths / largest
        total = (shares**POWER).sum()
        slopes = shares ** (POWER - 2) / (total * largest**2)
        gradient[self.vertices, :3] = slopes[:, None] * end.displacement[self.vertices, :3]
        return float(largest * total ** (1 / POWER)), gradient

    def _lengths(self, end: Equilibrium) -> Floats:
        """How far each vertex of the region moves. Those in the gaps of openwork count as 0."""
        return norm(end.displacement[self.vertices, :3])
