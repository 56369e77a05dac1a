"""The job that the stages are given for `lighten`: the stiffest pattern within a budget."""

from dataclasses import replace

from ...job.job import Job
from ...job.kinds import Load
from ...job.kinds.goals import Stiffen
from ...job.kinds.loads import Force, Gravity, Moment
from ..verdict.acting import Acting

GENTLE = 0.01  # of the loads. The sizes are only a guess yet, and must not let the start collapse


def stiffening(job: Job, share: float) -> Job:
    """Without its limits, which the sizes see to."""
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
    if job.shell.construction != "ribs":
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
    """So small that the part responds linearly, unless something moves it or touches it."""
    cases = (Acting(job, name) for name in job.cases)
    gentle = not any(each.movers or each.touches for each in cases)
    return tuple(map(_gentler, job.loads)) if gentle else job.loads


def _gentler(load: Load) -> Load:
    if load.kind == "pressure":
        return replace(load, value=GENTLE * load.value)
    if isinstance(load, Force | Moment | Gravity):
        x, y, z = (GENTLE * each for each in load.vector)
        return replace(load, vector=(x, y, z))
    return load
