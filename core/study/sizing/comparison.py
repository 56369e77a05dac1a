"""Comparing a design with plain walls: as modelled, of the same mass, and within the
same limits."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...design.problem import trial_effort
from ...shell.solve.equilibrium import Equilibrium
from ...shell.wall.body import Body
from ..build.goals import goal_values
from ..laminate.own_mesh import as_laminate
from ..model import MOST_TOGETHER, Model
from ..result import Result
from ..verdict.acting import Acting
from ..verdict.plain_words import comparison_words
from .plain_walls import Impatient, PlainWall, PlainWalls, Sufficient, movement

CLEARLY = 0.98  # of the design's figure, for the plain wall to win


def walls_beside(model: Model) -> PlainWalls:
    """The plain walls to compare with. Beside fine bands they take a coarser mesh, to save time."""
    job, fine = model.job, len(model.part.mesh.vertices) > 2 * MOST_TOGETHER
    if fine and job.shapes_bands and not (job.lightens or _has_no_rival(model)):
        return PlainWalls(as_laminate(model))
    return PlainWalls(model)


def solve_ahead(model: Model, walls: PlainWalls, body: Body) -> None:
    """Solve the walls that `beside_plain` will ask for, while the design itself is being solved."""
    if _has_no_rival(model):
        return
    walls.effort = None
    with suppress(Impatient):
        _as_modelled(model, walls)
        if not model.job.plain:
            walls.of_mass(body.mass)


def _has_no_rival(model: Model) -> bool:
    """Whether to skip the comparison. A plain wall has no prestretch, and contact is too slow."""
    acting = [Acting(model.job, name) for name in model.job.cases]
    return bool(model.job.tile or any(each.touches or each.released for each in acting))


def _as_modelled(model: Model, walls: PlainWalls) -> PlainWall | None:
    """None if the design is that wall itself."""
    assert model.job.shell is not None
    given = float(np.max(model.part.thickness))
    thickness = model.job.shell.modelled or given
    return None if model.job.plain and thickness == given else walls.of_thickness(thickness)


def beside_plain(
    model: Model,
    result: Result,
    ends: Sequence[Equilibrium],
    sized: Sufficient | None = None,
    walls: PlainWalls | None = None,
) -> Result:
    """`sized` saves finding the plain wall that keeps the limits again."""
    job = model.job
    if _has_no_rival(model) or (result.load_fraction < 1).any():
        return result
    walls, table, wins = walls or walls_beside(model), np.full((3, 4), np.nan), False
    walls.effort = trial_effort(ends)
    given, energy = float(np.max(model.part.thickness)), float(result.energy.sum())

    def enter(row: int, wall: PlainWall) -> PlainWall:
        stored = sum(float(each.deformed.energies.sum()) for each in wall.ends)
        table[row] = wall.thickness, wall.mass, wall.movement, stored / (energy or np.nan)
        return wall

    if modelled := _as_modelled(model, walls):
        enter(0, modelled)
    if not job.plain:
        equal = enter(1, walls.of_mass(result.mass))
        wins = not job.lightens and _does_better(equal, model, result, ends)
    if job.lightens and not job.plain:
        guess = table[0, 0] * (table[0, 2] / movement(model, ends)) ** (1 / 3)
        if sized := sized or walls.within_limits(guess if 0 < guess < np.inf else given):
            table[2, :2], wins = sized[:2], sized.mass < CLEARLY * result.mass
    result = replace(result, plain_walls=table, plain_wins=wins)
    pushed = any(Acting(job, name).pushes for name in job.cases)
    words = comparison_words(job, result, movement(model, ends) if pushed else None)
    return replace(result, comparison=tuple(words))


def _does_better(
    wall: PlainWall, model: Model, result: Result, ends: Sequence[Equilibrium]
) -> bool:
    """Whether the wall clearly beats the design. Without a goal, the stiffer one wins."""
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
