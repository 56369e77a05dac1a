"""A design beside the user's plain part: as modelled, at the same mass, and at the same limits."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...shell.solve.equilibrium import Equilibrium
from ..build.goals import goal_values
from ..model import Model
from ..result import Result
from ..verdict.acting import Acting
from ..verdict.plain_words import comparison_words
from .plain_walls import PlainWall, PlainWalls, Sufficient, movement

CLEARLY = 0.98  # of the design's figure, for the plain wall to win


def beside_plain(
    model: Model,
    result: Result,
    ends: Sequence[Equilibrium],
    sized: Sufficient | None = None,
) -> Result:
    """`sized` saves finding the plain wall that keeps the limits again."""
    job, shell = model.job, model.job.shell
    assert shell is not None
    acting = [Acting(job, name) for name in job.cases]
    # A plain wall is not prestretched, and its contact would take as long again as the design's.
    unlike = job.tile or any(each.touches or each.released for each in acting)
    if unlike or (result.load_fraction < 1).any():
        return result
    walls, table, wins = PlainWalls(model, ends), np.full((3, 4), np.nan), False
    given, energy = float(np.max(model.part.thickness)), float(result.energy.sum())

    def enter(row: int, wall: PlainWall) -> PlainWall:
        stored = sum(float(each.deformed.energies.sum()) for each in wall.ends)
        table[row] = wall.thickness, wall.mass, wall.movement, stored / (energy or np.nan)
        return wall

    if not job.plain or (shell.modelled or given) != given:
        enter(0, walls.of_thickness(shell.modelled or given))
    if not job.plain:
        equal = enter(1, walls.of_mass(result.mass))
        wins = not job.lightens and _does_better(equal, model, result, ends)
    if job.lightens and not job.plain:
        guess = table[0, 0] * (table[0, 2] / movement(model, ends)) ** (1 / 3)
        if sized := sized or walls.within_limits(guess if 0 < guess < np.inf else given):
            table[2, :2], wins = sized[:2], sized.mass < CLEARLY * result.mass
    result = replace(result, plain_walls=table, plain_wins=wins)
    pushed = any(each.pushes for each in acting)
    words = comparison_words(job, result, movement(model, ends) if pushed else None)
    return replace(result, comparison=tuple(words))


def _does_better(
    wall: PlainWall, model: Model, result: Result, ends: Sequence[Equilibrium]
) -> bool:
    """Without a goal, stiffer is better."""
    if not wall.ends:
        return False
    weights = np.array([each.weight for each in model.job.goals if each.weight])
    if not len(result.goal_figures):
        pushed = all(each.pushed and not each.driven for each in model.cases)
        return pushed and not len(weights) and wall.movement < CLEARLY * movement(model, ends)
    terms = np.array(list(model.job.goal_terms.values()))
    theirs, own = (
        np.array(goal_values(*each, result.target_modulus, weighted=True))
        for each in ((wall.model, wall.ends), (model, ends))
    )
    return bool((own > 0).all() and np.average(theirs / own, weights=terms) < CLEARLY)
