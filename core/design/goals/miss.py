"""Drive any function of the vertices' places to zero."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure, sum_of_squares


@dataclass(frozen=True, eq=False)
class Miss:
    """The square of the function."""

    # From the places at rest and the movement, to the miss and its gradient by each.
    function: Callable[[Floats, Floats], tuple[float, Floats, Floats]]
    count: int  # of the vertices
    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        end, own = equilibria[self.case], np.s_[: self.count, :3]
        by_rest, by_movement = np.zeros((2, *end.displacement.shape))
        miss, by_rest[own], by_movement[own] = self.function(
            end.body.rest[own], end.displacement[own]
        )
        by_design = end.body.through_rest(by_rest)
        return sum_of_squares(Measure(miss, {self.case: by_movement}, by_design))
