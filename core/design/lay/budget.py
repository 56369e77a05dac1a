"""Widening or narrowing all bands until they meet the budget of stiff material after cleaning."""

from collections.abc import Callable

from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ..brief import NetBrief
from ..problem import Problem

ROUNDS = 5
CLOSE = 5e-4  # a stiff share this near to the budget meets it


def fitted(
    problem: Problem, brief: NetBrief, level_set: Callable[[float], Floats]
) -> tuple[float, Floats]:
    """Find the widening, from −1 to 1, at which the bands meet the budget. Returns it, and the
    cleaned level set.

    Cleaning changes the stiff share, so each round aims off by what the last one missed.
    """
    sense, aim, tried = problem.settings.share_sense, problem.budget, []
    last: tuple[float, float] | None = None
    for _ in range(ROUNDS):
        widening = reaching(brief, level_set, aim - sense * CLOSE, sense) if sense else 0.0
        cleaned = brief.mend(brief.layout.kept(level_set(widening)))
        cleaned = brief.clean(cleaned) if brief.trims else cleaned  # this rarely changes it
        excess = problem.excess(share_if_cut(brief.mesh, cleaned))
        # A round whose cleaning cuts a band in two is taken only as a last resort.
        cut = brief.trims > 0 and brief.fairer.cuts(level_set(0), cleaned)
        tried.append((cut, max(excess, 0), abs(excess), widening, cleaned))
        if (excess <= 0 and (excess > -2 * CLOSE or not widening)) or abs(widening) > 0.999:
            break
        # Cleaning may undo a part of each change, as where it widens narrowed bands again.
        slope = sense * (excess - last[1]) / (aim - last[0]) if last and aim != last[0] else 1.0
        last, aim = (aim, excess), aim - sense * (excess + CLOSE) / min(max(slope, 0.3), 1)
    return min(tried, key=lambda each: each[:3])[3:]


def reaching(
    brief: NetBrief, level_set: Callable[[float], Floats], share: float, sense: int
) -> float:
    """The widening at which the stiff share reaches the target. It is 0 if that already keeps
    within the target, unless more stiff material is sure to help.
    """

    def surplus(widening: float) -> float:
        return share_if_cut(brief.mesh, brief.layout.kept(level_set(widening))) - share

    if sense * surplus(0) <= 0 and not (brief.stiffens and brief.widths.designed):
        return 0.0
    low, high = -1.0, 1.0
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if surplus(middle) < 0 else (low, middle)
    return low if sense > 0 else high
