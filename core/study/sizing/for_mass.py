"""Choosing sizes for the goal `lighten`, starting from the plain wall that keeps the limits."""

from collections.abc import Iterator

from ...design.sizing import first_sizes
from ...design.sizing.lightest import finished, fitted, lightest
from ...design.sizing.sizes import Sizes, Trial
from ...errors import InputError
from ..result import Result
from .plain_walls import PlainWalls, Sufficient
from .workshop import Made, Workshop

WAVED = 0.7  # the thickness to begin with, over the plain wall's


def plain_within_limits(shop: Workshop) -> Sufficient:
    walls = PlainWalls(shop.model)
    if stressed := walls.of_thickness(shop.given.thickness).result:
        shop.fit_into_bends(stressed)
    if found := walls.within_limits(shop.given.thickness):
        return found
    raise InputError(
        "constraints: no thickness was found at which a plain wall just keeps the limits. Limit "
        "the travel of a region that the loads move, and check their units."
    )


def lightest_designs(
    shop: Workshop, plain: Sufficient, steps: int
) -> Iterator[Result | Trial[Made]]:
    """Drafts, and the best trial whenever it changes."""
    job, ranges, best = shop.job, shop.ranges(None), None
    assert job.shell is not None
    # Ribs are of no use on a skin that keeps the limits at its thinnest.
    only_plain = job.plain or (job.shell.has_relief and plain.thickness <= ranges.thickness[0])
    if shop.draws and not only_plain:
        for found in lightest(shop, _first_sizes(shop, plain), steps):
            best = found if isinstance(found, Trial) else best
            yield found
    elif not only_plain:
        given = shop.judge(shop.at(ranges.nearest(shop.given), shop.model.pattern))
        yield (best := finished(shop, *fitted(shop, given)))
    allowed = only_plain or (shop.may_be_plain and plain.thickness <= ranges.thickness[1])
    if allowed and (best is None or best.worst > 1 or plain.mass < best.mass):
        thickness = ranges.nearest(shop.given._replace(thickness=plain.thickness)).thickness
        shop.forget_errors()
        yield finished(shop, shop.judge(shop.at(Sizes(thickness, 0.0, 1.0))))


def _first_sizes(shop: Workshop, plain: Sufficient) -> Sizes:
    ranges, given = shop.ranges(None), shop.given
    if shop.model.plan.ribs:
        return ranges.nearest(given._replace(thickness=WAVED * plain.thickness))
    if given.height:
        return first_sizes.for_ribs(ranges, plain.thickness, plain.power)
    return first_sizes.for_bands(ranges, plain.thickness, plain.power, given)
