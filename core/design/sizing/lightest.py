"""The search for the sizes with the least mass that keep the limits.

Each round has the stages draw the stiffest pattern for some sizes, and then sizes that pattern to
the limits. Another round follows where the trend promises a gain from another budget.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from .sizes import Ranges, Sizes, Trial
from .trend import REACH, Trend

ROUNDS, FITS = 3, 6
WORTH = 0.93  # another round must promise less than this share of the mass
TIGHT = 0.96  # the sizes are final once they use this share of some limit
PROBE = 1.1  # a length is multiplied by this to measure its effect
OTHER_BUDGETS = np.geomspace(1 / 1.7, 1.7, 41)
SHARE_FACTORS = np.geomspace(1 / 1.12, 1.12, 25)  # what widening a pattern's bands can reach
BY_SHARE = 0.9  # a limit's use falls as the stiff share to this power: see `Trend`


class Workshop(Protocol):
    """What makes and simulates the designs."""

    def design(self, sizes: Sizes) -> Generator[Any, None, Trial[Any] | None]:
        """Yields drafts on the way. None if there is no design of these sizes."""

    def resized(self, trial: Trial[Any], sizes: Sizes) -> Trial[Any]: ...

    def confirmed(self, trial: Trial[Any]) -> Trial[Any]:
        """The trial as a finer mesh judges it. The error that this shows is allowed for from then
        on.
        """

    def ranges(self, trial: Trial[Any] | None) -> Ranges:
        """The ranges of sizes that this pattern allows; or, without one, that any does."""

    def mass(self, thickness: Any, height: Any, share: Any) -> Any: ...


def lightest(shop: Workshop, sizes: Sizes, rounds: int) -> Iterator[Any]:
    """Yield drafts on the way, and each trial that is better than those before."""
    ranges, best, best_trend = shop.ranges(None), None, None
    for _ in range(min(rounds, ROUNDS)):
        drawn = yield from shop.design(sizes)
        if drawn is None:
            break
        trial, trend = fitted(shop, drawn)
        if best is None or trial.standing < best.standing:
            best, best_trend = trial, trend
            yield best
        elif best.worst <= 1:
            break
        if trend is None:
            sizes = ranges.nearest(Sizes(*(REACH * each for each in trial.sizes)))
            continue
        before, sizes = sizes, _next_sizes(shop, trial, trend)
        gains = shop.mass(*sizes) / shop.mass(*trial.sizes) * trial.mass < WORTH * best.mass
        moves = np.abs(np.log(sizes.share / before.share)) > 0.02
        if not (moves and (gains or not TIGHT <= best.worst <= 1)):
            break
    if best is not None:
        yield finished(shop, best, best_trend)


def finished(shop: Workshop, trial: Trial[Any], trend: Trend | None = None) -> Trial[Any]:
    """The design, resized until it meets the limits on a finer mesh."""
    checked = shop.confirmed(trial)
    known = trend is not None and np.array_equal(checked.used > 0, trend.used > 0)
    return fitted(shop, checked, trend if known else None)[0]


def fitted(
    shop: Workshop, trial: Trial[Any], trend: Trend | None = None
) -> tuple[Trial[Any], Trend | None]:
    """The lightest sizes for one pattern, and the pattern's trend. If the pattern collapses at
    every size, the trend is None.
    """
    ranges, drawn, tried = shop.ranges(trial), trial, {trial.sizes: trial}
    for _ in range(FITS):
        if trial.worst == np.inf:
            sizes = ranges.nearest(
                trial.sizes._replace(
                    thickness=1.4 * trial.sizes.thickness, height=1.4 * trial.sizes.height
                )
            )
        else:
            if trend is None or _far(trend.at, trial.sizes):
                trend = _measured(shop, trial, ranges)
            trend = trend.through(trial)
            sizes = trend.lightest(ranges, trial.sizes, np.array([trial.sizes.share]), shop.mass)
            if ranges.free("share") and not TIGHT <= trend(*sizes).max() <= 1:
                shares = np.unique(np.clip(drawn.sizes.share * SHARE_FACTORS, *ranges.share))
                still = replace(ranges, thickness=(sizes[0],) * 2, height=(sizes[1],) * 2)
                sizes = trend.lightest(still, sizes, shares, shop.mass)
            settled = shop.mass(*sizes) > 0.985 * shop.mass(*trial.sizes)
            if settled and TIGHT <= trial.worst <= 1:
                break
        if sizes in tried:
            break
        tried[sizes] = trial = shop.resized(drawn, sizes)
    best = min(tried.values(), key=lambda each: each.standing)
    return best, trend.through(best) if trend and best.worst < np.inf else None


def _far(one: Sizes, other: Sizes) -> bool:
    return any(a and abs(np.log(b / a)) > np.log(1.5) for a, b in zip(one[:2], other, strict=False))


def _measured(shop: Workshop, trial: Trial[Any], ranges: Ranges) -> Trend:
    slopes = []
    for name in ("thickness", "height"):
        slope = np.zeros_like(trial.used)
        if ranges.free(name):
            own = getattr(trial.sizes, name)
            times = PROBE if name == "thickness" or own * PROBE < ranges.height[1] else 1 / PROBE
            used = shop.resized(trial, trial.sizes._replace(**{name: times * own})).used
            known = np.isfinite(used) & (used > 0) & (trial.used > 0)
            slope = np.log(np.divide(trial.used, used, np.full_like(used, times), where=known))
            slope /= np.log(times)
        slopes.append(slope)
    return Trend(trial.sizes, trial.used, slopes[0], slopes[1], BY_SHARE)


def _next_sizes(shop: Workshop, trial: Trial[Any], trend: Trend) -> Sizes:
    """The sizes for the next round. A very small budget is taken only where the thickness and the
    height cannot shrink further.
    """
    ranges = shop.ranges(None)
    for least in (min(ranges.lean_share, trial.sizes.share), 0.0):
        span = max(least, ranges.share[0]), ranges.share[1]
        shares = np.unique(np.clip(trial.sizes.share * OTHER_BUDGETS, *span))
        sizes = trend.lightest(replace(ranges, share=span), trial.sizes, shares, shop.mass)
        if trend(*sizes).max() > TIGHT:
            break
    return sizes
