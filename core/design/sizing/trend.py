"""Predicting how much of each limit a pattern would use at other sizes, from one trial's slopes.

    used = used₀ · (f τ^−s + (1 − f) τ^−a η^−(s − a) β^−k)

τ, η and β are the thickness, the height and the share, over those of the trial. The bare skin gives
way by the share f, whatever stands on it; the rest depends on the ribs.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...numerics.arrays import Floats
from .sizes import Ranges, Sizes, Trial, printable

REACH = 2.0  # the trend is trusted from half of each length to twice that length
UNDER_RIBS = 0.15  # a over s: the skin's part in the stiffness of a section with a rib

Mass = Callable[[Any, Any, Any], Any]  # from the three sizes, up to a factor


@dataclass(frozen=True, eq=False)
class Trend:
    at: Sizes
    used: Floats  # (limits,)
    by_thickness: Floats  # −∂ ln used / ∂ ln thickness
    by_height: Floats
    by_share: float  # k

    def __call__(self, thickness: Any, height: Any, share: Any) -> Floats:
        """(..., limits)."""
        tau, eta, beta = (
            np.asarray(value / own if own else 1.0)[..., None]
            for value, own in zip((thickness, height, share), self.at, strict=True)
        )
        total, raised = self.by_thickness + self.by_height, self.by_height > 0.05
        under = np.where(
            raised, np.minimum(self.by_thickness, UNDER_RIBS * total), self.by_thickness
        )
        ribs = np.divide(self.by_height, total - under, np.ones_like(total), where=raised)
        by_ribs = tau**-under * eta ** (under - total) * beta**-self.by_share
        return self.used * ((1 - ribs) * tau**-total + ribs * by_ribs)

    def through(self, trial: Trial[Any]) -> "Trend":
        """Scaled so that it gives what this trial found."""
        found = self(*trial.sizes)
        scaled = np.divide(self.used * trial.used, found, trial.used.copy(), where=found > 0)
        return replace(self, used=scaled)

    def lightest(self, ranges: Ranges, near: Sizes, shares: Floats, mass: Mass) -> Sizes:
        """The lightest sizes that are predicted to keep the limits, or else those that come
        nearest.
        """
        lengths = (
            printable(span, own / REACH, own * REACH)
            for span, own in zip((ranges.thickness, ranges.height), near, strict=False)
        )
        grid = np.meshgrid(*lengths, shares, indexing="ij", sparse=True)
        worst, weights = np.broadcast_arrays(self(*grid).max(axis=-1), mass(*grid))
        best = np.lexsort((weights.ravel(), worst.ravel().clip(min=0.999).round(4)))[0]
        return Sizes(*(float(np.broadcast_to(each, worst.shape).flat[best]) for each in grid))
