"""Take a form, wherever it then lies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, dot
from ...shell.solve.equilibrium import Equilibrium
from ...surface.rigid_fit import fitted_onto
from .base import Measure


@dataclass(frozen=True, eq=False)
class Form:
    """The mean of |x − (R x̃ + t)|², in m². It is least in R and t, so they add no gradient."""

    shares: Floats  # (n,) of the area
    rest: Floats  # (n, 3)
    target: Floats  # (n, 3)
    case: int = 0

    def miss(self, moved: Floats) -> Floats:
        """(n, 3): from each point of the target to the part's."""
        points = self.rest + moved[: len(self.rest), :3]
        return points - fitted_onto(self.target, points, self.shares)

    @property
    def size(self) -> float:
        """The target's longest extent along its own axes."""
        axes = np.linalg.eigh(np.cov(self.target.T, aweights=self.shares))[1]
        return float(np.ptp(self.target @ axes, axis=0).max())

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        miss = self.miss(equilibria[self.case].displacement)
        gradient = np.zeros_like(equilibria[self.case].displacement)
        gradient[: len(miss), :3] = 2 * self.shares[:, None] * miss
        return Measure(float(self.shares @ dot(miss, miss)), {self.case: gradient})
