"""Density steps from the laid bands.

At first the step is soft and the penalty mild, so that faint bands can grow and broken ones heal.
"""

from collections.abc import Iterator

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ..brief import NetBrief
from ..optimisers.shares import ShareSteps
from ..problem import Problem
from .densities import Densities

SHARPNESS, PENALTY = (3.0, 14.0), (1.5, 3.0)  # at the first step, and at the last
MOVE = 1.6  # the longest step, in widths of the smooth step


def trimmed(
    problem: Problem, densities: Densities, start: Floats, room: Floats, brief: NetBrief, most: int
) -> Iterator[tuple[Floats, float]]:
    """A level set and the light shell's goal, at each step. `start` and `room`, the most that each
    density may be, are at the vertices."""
    vertex = np.unique(brief.sites, return_index=True)[1]
    fixed = brief.layout.fixed[vertex]
    low, high = 1.0 * (fixed > 0), np.where(fixed, fixed > 0, room[vertex])
    values, steps = np.clip(start[vertex], low, high), ShareSteps(low, high)
    sense, count = problem.settings.share_sense, min(most, brief.trims)
    schedule = (np.geomspace(last, first, count)[::-1] for first, last in (SHARPNESS, PENALTY))
    for sharpness, penalty in zip(*schedule, strict=True):
        try:
            found = densities.evaluate(values, sharpness, penalty, problem.scales)
        except SolveError:
            return
        budget = sense * found.widened_by_values, problem.excess(found.share)
        values = steps(values, found.goal, found.by_values, *budget, min(MOVE / sharpness, 0.4))
        yield densities.level_set(values), found.goal
