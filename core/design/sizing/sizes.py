"""What sizing chooses, within which ranges, and the values that print."""

from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ...numerics.arrays import Floats

STEPS = np.array([2e-5, 5e-5, 1e-4, 2e-4])  # metres
# The largest step, as a share of the size; stiffness goes with the cube, so more would waste
# plastic.
COARSEST = 0.015

Kept = TypeVar("Kept")
Span = tuple[float, float]


class Sizes(NamedTuple):
    thickness: float
    height: float  # 0 without ribs or waves
    share: float  # of the area that is stiff


@dataclass(frozen=True)
class Ranges:
    thickness: Span
    height: Span
    share: Span
    lean_share: float = 0.0  # below it there are too few bands to choose from

    def free(self, name: str) -> bool:
        least, most = getattr(self, name)
        return bool(least < most)

    def nearest(self, sizes: Sizes) -> Sizes:
        """The nearest sizes that are allowed, and that print."""
        thickness, height = (
            float(np.clip(rounded(np.array(value)), *span))
            for value, span in zip(sizes, (self.thickness, self.height), strict=False)
        )
        return Sizes(thickness, height, float(np.clip(sizes.share, *self.share)))


@dataclass(frozen=True, eq=False)
class Trial(Generic[Kept]):
    """A pattern at some sizes, simulated."""

    sizes: Sizes
    mass: float
    used: Floats  # of each limit; 1 meets it exactly, and infinity is a collapse
    goal: float
    kept: Kept  # what its maker needs to go on from it

    @property
    def worst(self) -> float:
        return float(self.used.max(initial=0))

    @property
    def standing(self) -> tuple[float, float]:
        """Lower is better: within the limits first, and then the goal."""
        return max(self.worst, 1.0), self.goal


def rounded(lengths: Floats) -> Floats:
    """To the coarsest step that is fine enough for each."""
    step = STEPS[np.maximum(np.searchsorted(STEPS, COARSEST * lengths, side="right") - 1, 0)]
    return np.round(np.rint(lengths / step) * step, 8)


def printable(span: Span, low: float = 0.0, high: float = np.inf) -> Floats:
    """The lengths of a range that print, and its ends; from `low` to `high`."""
    low, high = np.clip([low, high], *span)
    if low == high:
        return np.array([low])
    count = int(np.log(high / low) / (COARSEST / 2.5)) + 2
    values = np.append(rounded(np.geomspace(low, high, count)), span)
    inside = values[(values >= low * (1 - 1e-9)) & (values <= high * (1 + 1e-9))]
    return np.unique(inside.clip(*span)) if len(inside) else np.array([high])
