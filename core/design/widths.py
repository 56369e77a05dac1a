"""From a free number at each vertex to a stiff share within its limits."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from ..numerics.arrays import Floats

RATE = 3.0  # makes a step in a width about as bold as the same step in a turn


@dataclass(frozen=True, eq=False)
class Widths:
    """The limits of the stiff share. If widths are not `designed`, all can only move together."""

    shares: Floats | float  # at no change
    low: float
    high: float
    designed: bool

    def __call__(self, change: Floats) -> Floats:
        if self.high <= self.low or not (self.designed or change.any()):
            return self.shares + np.zeros_like(change)
        first = np.clip((self.shares - self.low) / (self.high - self.low), 1e-6, 1 - 1e-6)
        return self.low + (self.high - self.low) * expit(logit(first) + RATE * change)

    def slope(self, shares: Floats | float) -> Floats:
        return np.asarray(
            RATE * (shares - self.low) * (self.high - shares) / (self.high - self.low)
        )
