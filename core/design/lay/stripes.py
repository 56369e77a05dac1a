"""Laying one family of stripes along given directions and within the budget, ready to polish."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats, unit
from ...shell.wall.cut import share_if_cut
from ...stripes.phases import Phases, StripeField
from ...surface.tangents import project
from ..polish.chain import Point
from ..polish.turns import Turns
from ..problem import SHARE_TOLERANCE, Problem
from ..widths import Widths


def laid(
    start: Point, along: Floats, shares: Floats | float, near: Point | None = None
) -> list[Point]:
    """A list with the simulated design, or an empty one if that cannot carry the loads. Only the
    locked directions are taken from `start`.

    Of the start only the locked directions count. The bands are not cleaned: see `polish`.
    """
    assert isinstance(start.chain, Turns)
    given = start.chain.with_cleaning(None)
    layout, half, spacing = given.layout, given.field.mesh, given.field.spacing
    along = np.where(given.locked[:, None], start.pattern.along, along)
    along = unit(project(along[layout.mirror.kept], half.normals))
    field = StripeField(half, along, spacing, given.field.site, layout.mirror.planes)
    chain = Turns(layout, field, replace(given.widths, shares=shares), given.locked)
    phases = field.start()
    fitted = chain.with_widths(within_budget(start.problem, chain, phases, chain.widths))
    try:
        return [fitted.unturned(start.problem, phases, near)]
    except SolveError:
        return []


def most_promising(designs: Iterable[Point]) -> Point:
    return min(designs, key=lambda each: each.promise)


def within_budget(
    problem: Problem, chain: Turns, phases: Phases, widths: Widths, lift: Floats | float = 0.0
) -> Widths:
    """The design with all its stripes narrowed or widened alike, to meet the budget."""
    sense, layout = problem.settings.share_sense, replace(chain.layout, clean=None)

    def moved(offset: float) -> Widths:
        if not (offset or np.any(lift)):
            return widths
        shares = widths(np.full(len(layout.fixed), -sense * offset))
        return replace(widths, shares=shares + lift * (1 - shares))

    def excess(trial: Widths) -> float:
        level_set = layout.spread(phases, trial.shares).level_set
        return problem.excess(share_if_cut(layout.mesh, level_set))

    if excess(moved(0)) <= SHARE_TOLERANCE / 2:
        return moved(0)
    low, high = 0.0, 1.0
    for _ in range(9):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(moved(middle)) > 0 else (low, middle)
    return moved(high)
