"""Polishing a design for as long as that gains something."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from ...errors import SolveError
from ...numerics.arrays import Floats
from ..problem import SHARE_TOLERANCE
from .chain import Method, Point
from .turns import Turns

PATIENCE, GAIN = 15, 0.005  # a run ends after so many steps that together gain less
MET = 2e-4  # of a usual start's goal; further steps would only fit the error of the mesh
MEND_EVERY = 10  # steps, after which the forks have moved
CLEANED_SHARE, CLEAN_EVERY = 0.2, 5  # of the steps, at the end; and before that, to be shown
SPOILT = 0.1  # the rough design's goal over the cleaned one's, where cleaning spoils it
ROUND = 6  # steps under one safety penalty
LEAST_WEIGHT = 0.01  # of that penalty, for goals that are all but met
Clean = Callable[[Floats], Floats] | None
Mend = Callable[[Point], Point] | None


def polish(design: Point, method: Method, most: int, clean: Clean, mend: Mend) -> Iterator[Point]:
    """Each step's design. `mend` closes its forks from time to time.

    Cleaning would hide a sliver that could grow into a band, so the first steps go without it.
    """
    if design.problem.heeds_safety:
        method = partial(_in_rounds, method)
    if clean is None:
        yield from _steps(design, method, most, mend)
        return
    rough, taken, limit = _cleaned(design, None) or design, 0, most - int(CLEANED_SHARE * most)
    shown = design if design.chain.layout.clean is clean else None
    fresh, early, extra = False, True, 0
    for stepped in _steps(rough, method, limit, mend):
        rough, taken = min(rough, stepped, key=lambda each: each.rank), taken + 1
        if fresh := taken == limit or taken % CLEAN_EVERY == 1:
            design = _cleaned(rough, clean) or shown or design
            shown = min(shown or design, design, key=lambda each: each.rank)
        yield shown or design
        if early and fresh and rough.goal < SPOILT * design.goal:
            # Cleaning now costs more than rough steps can gain, so cleaned ones are tried at once.
            early = False
            for cleaned in _steps(design, method, PATIENCE, None):
                shown, extra = min(shown or design, cleaned, key=lambda each: each.rank), extra + 1
                yield cleaned
            if (shown or design).goal < 2 * rough.goal:
                return
    if not fresh:
        design = _cleaned(rough, clean) or shown or design
    yield from _steps(design, method, min(most - taken - extra, 2 * PATIENCE), None)


def _cleaned(design: Point, clean: Clean) -> Point | None:
    """There is no shorter step to fall back on, so it may take five times the effort."""
    assert isinstance(design.chain, Turns)
    if design.chain.layout.clean is clean:
        return design
    try:
        return design.moved(design.variables, design.chain.with_cleaning(clean), patience=5)
    except SolveError:
        return None


def _steps(design: Point, method: Method, most: int, mend: Mend) -> Iterator[Point]:
    new, best, steps, ranks = design is not design.problem.start, design, method(design), []
    for number in range(most):
        if mend and number % MEND_EVERY == 0 and (closed := mend(best)) is not best:
            new, best, steps = True, closed, method(closed)
        ranks.append(best.rank)
        stepped = next(steps, None)
        if stepped is not None and stepped.rank < best.rank:
            best = stepped
        yield best if new or stepped is None else stepped
        excess, goal = ranks[-min(PATIENCE, len(ranks))]
        idle = len(ranks) >= PATIENCE and best.rank >= (excess, (1 - GAIN) * goal)
        if stepped is None or idle or best.rank < (SHARE_TOLERANCE, MET):
            return
        new = False


def _in_rounds(method: Method, design: Point) -> Iterator[Point]:
    """Under the penalty of `safety`, which is set anew after each round while it is felt."""
    steps, safety = None, design.problem.safety
    while True:
        felt = safety.update(design.equilibria, max(design.goal, LEAST_WEIGHT))
        if felt:
            try:
                design = design.moved(design.variables)
            except SolveError:
                return
        if felt or steps is None:
            steps = method(design)
        best = None
        for stepped in islice(steps, ROUND):
            best = stepped if best is None or stepped.objective < best.objective else best
            yield stepped
        if best is None:
            return
        design = best
