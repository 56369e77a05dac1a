"""From directions to the best stripes that follow them: their shift, their forks, their budget."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ..errors import SolveError
from ..numerics.arrays import Floats, unit
from ..shell.wall.cut import share_if_cut
from ..stripes.forks import closure, stiff_ends
from ..stripes.phases import Phases, StripeField
from ..surface.tangents import project
from .problem import SHARE_TOLERANCE, Design, Problem
from .variables import Variables
from .widths import Widths

MOST_BRIDGES = 0.13  # in a square of one spacing; with more, the stripes would turn into patches
WORTH = 0.05  # what closing more forks must gain


def laid(
    problem: Problem, along: Floats, shares: Floats | float, shifts: int, near: Design | None = None
) -> Iterator[Design]:
    """A design for each of so many shifts, but for those that cannot carry the loads.

    Locked directions stay. Nothing else of the start counts, not even as a guess for the solver.
    The bands are not cleaned: see `polish`.
    """
    given = problem.start.chain.with_cleaning(None)
    layout, half, spacing = given.layout, given.field.mesh, given.field.spacing
    along = np.where(given.locked[:, None], problem.start.pattern.along, along)
    along = unit(project(along[layout.mirror.kept], half.normals))
    field = StripeField(half, along, spacing, given.field.site, layout.mirror.planes)
    chain = Variables(layout, field, replace(given.widths, shares=shares), given.locked)
    if not all(part.problem.free_phase for part in field.parts):
        shifts = min(shifts, 2)  # the stripes can only change places with the gaps
    for shift in np.linspace(0, 2 * np.pi, shifts, endpoint=False):
        phases = field.start(shift)
        fitted = chain.with_widths(_within_budget(problem, phases, chain.widths))
        with suppress(SolveError):
            near = Design(problem, fitted, chain.unturned(phases), phases, near)
            yield near


def reclosed(problem: Problem, design: Design, shares: Floats | float) -> Design:
    """With those forks closed that are worth it, as they lie now. `shares` are the open ones."""
    chain, pattern = design.chain, design.pattern
    mesh, spacing = chain.layout.mesh, chain.field.spacing
    places = stiff_ends(mesh, pattern.along, pattern.phase, spacing)
    was_closed = np.any(pattern.shares > shares + 0.1)
    if not (len(places) or was_closed):
        return design
    around = KDTree(mesh.vertices).query_ball_point(places, spacing / 2)
    places = places[np.argsort([-np.abs(design.by_level_set[near]).sum() for near in around])]
    places = places[: 1 + int(MOST_BRIDGES * mesh.areas.sum() / spacing**2)]
    best = None if was_closed else design
    for count in sorted({*np.ceil(len(places) * np.array([0.2, 0.5, 1])).astype(int), 0}):
        if best is design and not count:
            continue
        lift = chain.alike(closure(mesh, pattern.along, places[:count], spacing))
        widths = _within_budget(problem, design.phases, replace(chain.widths, shares=shares), lift)
        with suppress(SolveError):
            fitted = chain.with_widths(widths)
            trial = Design(problem, fitted, design.variables, design.phases, design)
            if best is None or trial.promise < _worse(best, -WORTH):
                best = trial
    if best is None or np.array_equal(best.pattern.level_set, pattern.level_set):
        return design
    if best.promise > _worse(design, WORTH / 5):
        return design
    return best


def _worse(design: Design, share: float) -> tuple[float, float]:
    return design.promise[0], (1 + share) * design.promise[1]


def _within_budget(
    problem: Problem, phases: Phases, widths: Widths, lift: Floats | float = 0.0
) -> Widths:
    """With all stripes narrowed alike, or widened, as far as the budget asks."""
    sense, layout = problem.settings.share_sense, replace(problem.start.chain.layout, clean=None)

    def moved(offset: float) -> Widths:
        if not (offset or np.any(lift)):
            return widths
        shares = widths(np.full(len(layout.fixed), -sense * offset))
        return replace(widths, shares=shares + lift * (1 - shares))

    def is_over(trial: Widths, slack: float) -> bool:
        share = share_if_cut(layout.mesh, layout.spread(phases, trial.shares).level_set)
        return sense * (share - problem.budget) > slack

    if not is_over(moved(0), SHARE_TOLERANCE / 2):
        return moved(0)
    low, high = 0.0, 1.0
    for _ in range(9):
        middle = (low + high) / 2
        low, high = (middle, high) if is_over(moved(middle), 0) else (low, middle)
    return moved(high)
