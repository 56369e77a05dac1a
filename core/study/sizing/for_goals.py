"""Choosing sizes for any goal but `lighten`. The simplest design that meets the goal wins."""

from collections.abc import Iterator
from functools import partial

from ...design.sizing.nearest import nearest
from ...design.sizing.sizes import Ranges, Sizes, Trial
from ..result import Result
from ..verdict.goal_table import targets_met
from .workshop import Made, Workshop, pattern_of


def nearest_designs(shop: Workshop, start: Trial[Made]) -> Iterator[Result | Trial[Made]]:
    """Drafts, and the best trial whenever it changes."""
    best = None
    for found in _tried(shop, shop.watch_buckling(start)):
        if isinstance(found, Result):
            yield found
        elif best is None or found.standing < best.standing:
            yield (best := found)
            if _meets(shop, best):
                return


def _tried(shop: Workshop, given: Trial[Made]) -> Iterator[Result | Trial[Made]]:
    """The designs to try, simplest first: a plain wall, the given stripes, and then new stripes."""
    ranges = shop.ranges(None)
    sizes = ranges.nearest(shop.given)
    if shop.may_be_plain:
        alone = Ranges(ranges.thickness, (0.0, 0.0), (1.0, 1.0))
        yield _sized(shop, given, alone, sizes._replace(height=0.0))
    if shop.job.plain:
        return
    yield (trial := _sized(shop, given, shop.ranges(given), sizes))
    if not shop.draws or trial.kept.result is None:
        return
    drawn, seen = None, 1
    for found in shop.stages(shop.at(trial.sizes)):
        if found.draft:
            yield shop.draft_of(found, trial.sizes)
        elif len(found.objective) > seen:
            model, seen = shop.at(trial.sizes, pattern_of(found, shop.model)), len(found.objective)
            yield (drawn := shop.adopted(model, found))
    if drawn:
        yield _sized(shop, shop.watch_buckling(drawn), shop.ranges(drawn), trial.sizes)


def _sized(shop: Workshop, shape: Trial[Made], ranges: Ranges, sizes: Sizes) -> Trial[Made]:
    sizes = sizes._replace(share=shape.sizes.share)
    return nearest(partial(shop.resized, shape), ranges, sizes, partial(_meets, shop))


def _meets(shop: Workshop, trial: Trial[Made]) -> bool:
    result = trial.kept.result
    return result is not None and trial.worst <= 1 and targets_met(shop.job, result)
