"""Bring the centres of two regions to a given distance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, norm, unit
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure, sum_of_squares


@dataclass(frozen=True, eq=False)
class Distance:
    """(|c₁ − c₂| − d)², in m²."""

    weights: Floats  # (n,): the shares of one region less those of the other
    distance: float
    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        equilibrium, count = equilibria[self.case], len(self.weights)
        apart = self.weights @ (equilibrium.body.rest + equilibrium.displacement)[:count, :3]
        miss = float(norm(apart)) - self.distance
        gradient = np.zeros_like(equilibrium.displacement)
        gradient[:count, :3] = np.outer(self.weights, unit(apart))
        by_design = equilibrium.body.through_rest(gradient)
        return sum_of_squares(Measure(miss, {self.case: gradient}, by_design))
