"""From a job's [[goals]] to the optimiser's."""

from collections.abc import Sequence
from functools import singledispatch
from typing import Any

import numpy as np

from ..design.goals.base import Goal
from ..design.goals.match import Match
from ..design.goals.stiffen import Stiffen
from ..errors import InputError
from ..shell.patch import vertex_shares
from ..shell.supports.base import axis_mask
from .build_cases import LoadCase
from .job import Job
from .kinds import goals
from .part import Part


def build_goals(job: Job, part: Part, cases: Sequence[LoadCase]) -> list[tuple[float, Goal]]:
    """Each goal with its weight, once for every load case that it applies to."""
    if not any(goal.weight for goal in job.goals):
        raise InputError('goals: there is nothing to optimise for. Add a goal, such as "stiffen".')
    built = []
    for index, goal in enumerate(job.goals):
        chosen = [number for number, case in enumerate(cases) if goal.case in (None, case.name)]
        try:
            built += [(goal.weight / len(chosen), _build(goal, part, cases[n], n)) for n in chosen]
        except InputError as error:
            raise InputError(f"goals[{index}].{error}", error.vertices) from None
    return built


@singledispatch
def _build(goal: Any, part: Part, case: LoadCase, number: int) -> Goal:
    raise NotImplementedError(goal)


@_build.register
def _stiffen(goal: goals.Stiffen, part: Part, case: LoadCase, number: int) -> Goal:
    if case.pushed and case.driven:
        raise InputError(
            "kind: stiffness has no single meaning where a load and a given movement act at once. "
            "Put them into separate load cases, or use a match goal."
        )
    return Stiffen(number, case.driven)


@_build.register
def _match(goal: goals.Match, part: Part, case: LoadCase, number: int) -> Goal:
    mesh, region = part.mesh, part.region(goal.region)
    if isinstance(goal.displacement, np.ndarray):
        target = part.carry(goal.displacement, "displacement")
    else:
        target = np.tile(goal.displacement, (len(mesh.vertices), 1))
    if goal.ramp is not None:
        height = mesh.vertices @ goal.ramp / np.linalg.norm(goal.ramp)
        if np.ptp(height[region]) < 1e-6 * mesh.size:
            raise InputError(
                f'ramp: the region "{goal.region}" has no extent in this direction. '
                "Give a direction that runs along the region."
            )
        progress = (height - height[region].min()) / np.ptp(height[region])
        target = target + progress[:, None] * (np.array(goal.end_displacement) - target)
    return Match(np.outer(vertex_shares(mesh, region), axis_mask(goal.axes)), target, number)
