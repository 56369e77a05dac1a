"""Give a tile a Young's modulus in each direction, one load case each."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import Equilibrium
from ...shell.solve.tile import modulus_weights
from .base import Measure, sum_of_squares


@dataclass(frozen=True, eq=False)
class Modulus:
    """The mean of (E − Ẽ)² over the directions, in Pa²."""

    target: Floats  # (cases,)
    strain: float

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        misses, share = [], len(self.target) ** -0.5
        for case, (equilibrium, target) in enumerate(zip(equilibria, self.target, strict=True)):
            weights = modulus_weights(equilibrium, self.strain)
            miss = float((weights * equilibrium.residual).sum() - target)
            misses.append(Measure(share * miss, {}, by_residual={case: share * weights}))
        return sum_of_squares(*misses)
