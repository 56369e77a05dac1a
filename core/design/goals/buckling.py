"""Raise the load at which the part buckles."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from ...shell.solve.buckling import lowest_modes
from ...shell.solve.buckling_gradient import reciprocal_gradient
from ...shell.solve.equilibrium import Equilibrium
from ...shell.solve.system import System
from .base import Measure

# Raising the lowest mode alone would soon make another the lowest, and the steps would zigzag.
MODES, POWER = 6, 8


@dataclass(frozen=True, eq=False)
class Buckling:
    """A smooth maximum of 1/λ over the lowest buckling factors λ."""

    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        # A system of its own, as the equilibrium still needs its factorisation.
        loaded = equilibria[self.case].system
        modes = lowest_modes(System(loaded.body, loaded.case, loaded), MODES)
        if modes is None:
            return Measure(0.0, {})
        reciprocals = 1 / modes.factors
        value = float(np.linalg.norm(reciprocals, POWER))
        slopes = (reciprocals / value) ** (POWER - 1)
        return Measure(value, {}, later=cache(partial(reciprocal_gradient, modes, slopes)))
