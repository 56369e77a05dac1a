"""Choosing the thickness and height at which a fixed pattern comes nearest to its goals."""

from collections.abc import Callable
from functools import cache
from typing import Any

from .sizes import Ranges, Sizes, Trial, printable

GOLDEN = 0.382


def nearest(
    resized: Callable[[Sizes], Trial[Any]],
    ranges: Ranges,
    sizes: Sizes,
    is_met: Callable[[Trial[Any]], bool],
) -> Trial[Any]:
    """The thickness first, and the height only if that does not meet the goal."""
    tried = cache(resized)
    for name in filter(ranges.free, ("thickness", "height")):
        values = printable(getattr(ranges, name)).tolist()
        sizes = _least([sizes._replace(**{name: each}) for each in values], tried)
        if is_met(tried(sizes)):
            break
    return tried(sizes)


def _least(row: list[Sizes], tried: Callable[[Sizes], Trial[Any]]) -> Sizes:
    """A golden section search. Of two equal sizes it takes the larger, as small ones
    may collapse."""
    low, high = 0, len(row) - 1
    best = round(GOLDEN * high)
    while low < high:
        above = high - best >= best - low
        step = max(round(GOLDEN * (high - best if above else best - low)), 1)
        left, right = (best, best + step) if above else (best - step, best)
        if tried(row[left]).standing < tried(row[right]).standing:
            best, high = left, right - 1
        else:
            best, low = right, left + 1
    return row[best]
