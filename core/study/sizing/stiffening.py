"""The job that the stages are given for `lighten`: the stiffest pattern within a budget."""

from dataclasses import replace

from ...job.job import Job
from ...job.kinds import Load
from ...job.kinds.goals.stiffness import Stiffen
from ..verdict.acting import Acting

GENTLE = 0.01  # of the loads. The sizes are only a guess yet, and must not let the start collapse


def stiffening(job: Job, share: float) -> Job:
    """The job with Stiffen as its goal, and `share` as its budget. The sizes will meet
    the limits."""
    assert job.shell is not None
    cases = [Acting(job, name) for name in job.cases]
    limited = {each.case for each in job.travels}
    every = None in limited or not limited or any(c.kind == "safety" for c in job.constraints)
    goals = [
        Stiffen(case=each.case or None)
        for each in cases
        if each.pushes and (every or each.case in limited)
    ]
    stripes, options = job.stripes, replace(job.optimizer, hold_share=None)
    if not job.built.waved:
        options = replace(options, budget=share)
        if not (options.trim or stripes.stored):
            stripes = replace(stripes, stiff_share=share, shares=None)
    return replace(
        job,
        stripes=stripes,
        loads=gentle_loads(job),
        goals=tuple(goals),
        constraints=tuple(c for c in job.constraints if c.kind != "safety"),
        simulation=replace(job.simulation, buckling=False),
        optimizer=options,
    )


def gentle_loads(job: Job) -> tuple[Load, ...]:
    """The loads, scaled down so that the part responds linearly. They stay as they are if something
    moves or touches the part.
    """
    cases = (Acting(job, name) for name in job.cases)
    gentle = not any(each.movers or each.touches for each in cases)
    return tuple(load.scaled(GENTLE) for load in job.loads) if gentle else job.loads
