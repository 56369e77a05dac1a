"""From the last densities to bands that print: fair, nowhere too narrow, and within the budget."""

from functools import partial

from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ..brief import NetBrief
from ..lay.net import spending
from ..problem import Problem

ROUNDS, CLOSE = 4, 3e-4  # of the area


def finished(problem: Problem, brief: NetBrief, level_set: Floats) -> Floats:
    """Cleaning changes the stiff share, so each round aims off by what the last one added."""
    fair, added = brief.fair(brief.clean(brief.fair(level_set))), 0.0
    lifted = partial(_lifted, brief, fair)
    for _ in range(ROUNDS):
        fair = lifted(
            spending(problem, brief, lifted, -added - problem.settings.share_sense * CLOSE)
        )
        level_set, before = brief.clean(fair), added
        added = share_if_cut(brief.mesh, level_set) - share_if_cut(brief.mesh, fair)
        if abs(added - before) < CLOSE:
            break
    return level_set


def _lifted(brief: NetBrief, level_set: Floats, lift: float) -> Floats:
    """With every edge moved by up to half the narrowest width."""
    return brief.layout.kept(level_set + 2 * lift * brief.narrowest / brief.spacing)
