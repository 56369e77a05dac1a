"""From a job's tables to the shell, its supports, its loads and its goals."""

import numpy as np

from ..design.goals.base import Goal
from ..design.goals.match import Match
from ..design.goals.stiffen import Stiffen
from ..errors import InputError
from ..shell.body import Shell
from ..shell.loads.force import Force
from ..shell.material import Solid
from ..shell.patch import vertex_shares
from ..shell.supports.base import axis_mask
from ..shell.supports.pin import Pin
from ..shell.system import Case
from . import kinds
from .job import Job
from .part import Part


def build_shell(job: Job, part: Part) -> Shell:
    if job.shell is None:
        raise InputError("shell: a simulation needs this table. Add thickness, soft and stiff.")
    soft, stiff = (Solid(m.young, m.poisson, m.density) for m in (job.shell.soft, job.shell.stiff))
    return Shell(part.mesh, job.shell.thickness, soft, stiff, job.shell.element)


def build_cases(job: Job, part: Part) -> list[Case]:
    if not job.loads:
        raise InputError("loads: nothing loads the part. Add a load.")
    pins = [Pin(part.region(pin.region), pin.axes, pin.kind == "clamp") for pin in job.pins]
    return [Case(pins, [Force(part.region(f.region), np.array(f.vector)) for f in job.loads])]


def build_goals(job: Job, part: Part) -> list[tuple[float, Goal]]:
    if not any(goal.weight for goal in job.goals):
        raise InputError('goals: there is nothing to optimise for. Add a goal, such as "stiffen".')
    return [
        (goal.weight, _match(goal, part, index) if isinstance(goal, kinds.Match) else Stiffen())
        for index, goal in enumerate(job.goals)
    ]


def _match(goal: kinds.Match, part: Part, index: int) -> Match:
    mesh, region = part.mesh, part.region(goal.region)
    if isinstance(goal.displacement, np.ndarray):
        target = part.carry(goal.displacement, f"goals[{index}].displacement")
    else:
        target = np.tile(goal.displacement, (len(mesh.vertices), 1))
    if goal.ramp is not None:
        height = mesh.vertices @ goal.ramp / np.linalg.norm(goal.ramp)
        if np.ptp(height[region]) < 1e-6 * mesh.size:
            raise InputError(
                f'goals[{index}].ramp: the region "{goal.region}" has no extent in this direction. '
                "Give a direction that runs along the region."
            )
        progress = (height - height[region].min()) / np.ptp(height[region])
        target = target + progress[:, None] * (np.array(goal.end_displacement) - target)
    return Match(np.outer(vertex_shares(mesh, region), axis_mask(goal.axes)), target)
