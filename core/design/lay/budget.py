"""Fitting a level set to the budget of stiff material, with the cleaning that makes it print."""

from collections.abc import Callable

from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ..brief import NetBrief
from ..problem import Problem

ROUNDS, CLOSE = 5, 5e-4  # of the area


def fitted(
    problem: Problem, brief: NetBrief, level_set: Callable[[float], Floats]
) -> tuple[float, Floats]:
    """The argument, from −1 to 1, at which a rising level set meets the budget; and that, cleaned.

    Cleaning changes the stiff share, so each round aims off by what the last one missed.
    """
    sense, aim, tried = problem.settings.share_sense, problem.budget, []
    last: tuple[float, float] | None = None
    for _ in range(ROUNDS):
        argument = reaching(brief, level_set, aim - sense * CLOSE, sense) if sense else 0.0
        cleaned = brief.mend(brief.layout.kept(level_set(argument)))
        cleaned = brief.clean(cleaned) if brief.trims else cleaned  # seldom more than a check
        excess = problem.excess(share_if_cut(brief.mesh, cleaned))
        cut = brief.trims > 0 and brief.fairer.cuts(level_set(0), cleaned)
        tried.append((cut, max(excess, 0), abs(excess), argument, cleaned))
        if (excess <= 0 and (excess > -2 * CLOSE or not argument)) or abs(argument) > 0.999:
            break
        # Cleaning may undo a part of each change, as where it widens narrowed bands again.
        slope = sense * (excess - last[1]) / (aim - last[0]) if last and aim != last[0] else 1.0
        last, aim = (aim, excess), aim - sense * (excess + CLOSE) / min(max(slope, 0.3), 1)
    return min(tried, key=lambda each: each[:3])[3:]


def reaching(
    brief: NetBrief, level_set: Callable[[float], Floats], share: float, sense: int
) -> float:
    """0 if that keeps to the share, unless all the stiff material that is allowed is of use."""

    def surplus(argument: float) -> float:
        return share_if_cut(brief.mesh, brief.layout.kept(level_set(argument))) - share

    if sense * surplus(0) <= 0 and not (brief.stiffens and brief.widths.designed):
        return 0.0
    low, high = -1.0, 1.0
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if surplus(middle) < 0 else (low, middle)
    return low if sense > 0 else high
