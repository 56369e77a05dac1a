"""Polishing a design for as long as that gains something."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from ...errors import SolveError
from ...numerics.arrays import Floats
from ..problem import SHARE_TOLERANCE
from .chain import Method, Point
from .turns import Turns

# The polish ends when PATIENCE steps together lower the square root of the goal by less than GAIN.
# For a target, that root measures the miss. A gain below GAIN is lost in the mesh's own error.
PATIENCE, GAIN = 5, 0.0025
# Without a target, the goal may get worse for some steps before it gains, so wait longer.
PATIENCE_WITHOUT_TARGET = 15
MET = 2e-4  # of a usual start's goal; further steps would only fit the error of the mesh
MEND_EVERY = 10  # steps, after which the forks have moved
# The last fifth of the steps work on the cleaned design; before that, every tenth is cleaned to be
# shown.
CLEANED_SHARE, CLEAN_EVERY = 0.2, 10
MISPRINTED = 1.2  # once misprints raise the goal by this factor, the steps allow for them too
ROUND = 6  # steps under one safety penalty
# The least weight of that penalty, which matters where the goals are almost met.
LEAST_WEIGHT = 0.01
Clean = Callable[[Floats], Floats] | None
Mend = Callable[[Point], Point] | None


def polish(design: Point, method: Method, most: int, clean: Clean, mend: Mend) -> Iterator[Point]:
    """Each step's design. `mend` closes its forks from time to time.

    Cleaning would hide a sliver that could grow into a band, so the first steps go without it.
    They leave out the other printings too, for as long as those add little to the goal.
    """
    if design.problem.heeds_safety:
        method = partial(_in_rounds, method)
    if clean is None:
        yield from _steps(design, method, most, mend)
        return
    shown = design if design.chain.layout.clean is clean else None
    # `rough` is the best design without cleaning, `tried` is the last of those that was cleaned,
    # and `shown` is the best cleaned one.
    rough = tried = design
    taken, limit = 0, most - int(CLEANED_SHARE * most)

    def finished(patience: float = 1) -> Point | None:
        """The rough design as it would print, which is shown if it is the best."""
        nonlocal shown, tried
        found = shown if shown and rough is tried else _recast(rough, clean, False, patience)
        shown = min(filter(None, (shown, found)), key=lambda each: each.rank, default=None)
        tried = rough if found else tried
        return found

    for as_drawn in (True, False) if design.offsets else (False,):
        if taken == limit:
            break
        recast = _recast(rough, None, as_drawn) or (rough if rough.offsets else shown or design)
        rough, tried = recast, recast if rough is tried else tried
        for stepped in _steps(rough, method, limit - taken, mend):
            rough, taken = min(rough, stepped, key=lambda each: each.rank), taken + 1
            due = taken == limit or taken % CLEAN_EVERY == 1
            found = finished() if due or (as_drawn and rough.goal < tried.goal / 2) else None
            yield shown or design
            if as_drawn and found and found.goal > MISPRINTED * rough.goal:
                break
    finished(patience=5)  # this last cleaning must not fail, so allow five times the effort
    if shown is None or _gains(rough.rank, shown.rank):
        yield from _steps(shown or design, method, most - taken, None)
    elif taken < most:
        yield shown


def _gains(rank: tuple[float, float], other: tuple[float, float]) -> bool:
    """Whether one rank is better than the other by more than the mesh can tell."""
    return rank < (other[0], max(other[1] ** 0.5 - GAIN, 0) ** 2)


def _recast(design: Point, clean: Clean, as_drawn: bool, patience: float = 1) -> Point | None:
    """The same variables, simulated with another cleaning or other printings. None if
    that fails."""
    assert isinstance(design.chain, Turns)
    offsets = () if as_drawn else design.problem.settings.offsets
    if design.chain.layout.clean is clean and design.offsets == offsets:
        return design
    try:
        return design.moved(design.variables, design.chain.with_cleaning(clean), patience, as_drawn)
    except SolveError:
        return None


def _steps(design: Point, method: Method, most: int, mend: Mend) -> Iterator[Point]:
    """Yield a design after each step of the method, until it stops gaining."""
    new, best, steps, ranks = design is not design.problem.start, design, method(design), []
    aimed = any(each.misses for each in design.printings.measures[0])
    patience = PATIENCE if aimed else PATIENCE_WITHOUT_TARGET
    for number in range(most):
        if mend and number % MEND_EVERY == 0 and (closed := mend(best)) is not best:
            new, best, steps = True, closed, method(closed)
        ranks.append(best.rank)
        stepped = next(steps, None)
        if stepped is not None and stepped.rank < best.rank:
            best = stepped
        yield best if new or stepped is None else stepped
        idle = len(ranks) >= patience and not _gains(best.rank, ranks[-patience])
        if stepped is None or idle or best.rank < (SHARE_TOLERANCE, MET):
            return
        new = False


def _in_rounds(method: Method, design: Point) -> Iterator[Point]:
    """Steps with the safety penalty. After each round the penalty is adjusted, while it
    is active."""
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
