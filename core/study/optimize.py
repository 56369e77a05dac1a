"""Optimising a job's stripes: from the job to its stages, and from their steps to results."""

from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import cache

import numpy as np

from ..design.goals.base import goal_scales
from ..design.stages.loop import run
from ..errors import InputError, SolveError
from ..job.job import Job
from ..numerics.at_once import meanwhile
from ..shell.solve.equilibrium import Collapse
from .build.problem import build_problem
from .build.route import build_route
from .laminate.own_mesh import as_laminate
from .model import MOST_TOGETHER, Model, studying
from .part.part import Part
from .progress import Drafts, Progress
from .result import Result
from .result_to_job import design_job
from .simulate import simulate
from .sizing.run import sized_results
from .verdict.failure import least_factor, needed_factor
from .verdict.form import forms_reached
from .verdict.goal_table import compared
from .verdict.history import charted_figure
from .verdict.straight import Rival

GLANCE = 8  # steps of trimming, for what a free design would gain


def optimize(job: Job, iterations: int | None = None) -> Result:
    """Turn the stripes to meet the goals, and return the best design."""
    steps = steps_of(job, iterations, compare=True, close=job.freedom < 1)
    return deque(steps, maxlen=1)[0]


def optimize_steps(job: Job, iterations: int | None = None) -> Iterator[Result]:
    """Yield the simulated start, then after each step the best design so far."""
    return steps_of(job, iterations, compare=True, close=job.freedom < 1, drafts="steps")


def steps_of(
    job: Job, iterations: int | None, compare: bool, close: bool = False, drafts: Drafts = "none"
) -> Iterator[Result]:
    """Yield the start, and then the best design after each step.

    With `compare`, the last result also says what straight stripes would do. For a run that stays
    `close` to its given stripes, it says what a free run would gain.
    """
    steps = job.optimizer.iterations if iterations is None else iterations
    if steps < 0:
        raise InputError(f"iterations: expected 0 or more, but found {steps}.")
    # Form goals skip both baselines: straight stripes take no form, and a free run ignores it.
    results = _results(job, steps, compare and not job.forms, close and not job.forms, drafts)
    while True:
        with studying(job):
            result = next(results, None)
        if result is None:
            return
        yield result


def stopped(job: Job, latest: Result, part: Part) -> Result:
    """The result to keep when a run is stopped. A promising draft is simulated, and kept if it
    wins.
    """
    draft, best, start = latest.draft, replace(latest, draft=None), latest.start or latest
    if draft is None or not draft.objective:
        return best
    try:
        (judged,) = steps_of(design_job(job, draft, part), 0, compare=False)
    except SolveError:
        return best
    weights = list(job.goal_terms.values())
    ratio = float(goal_scales(weights, start.goals) @ judged.goals)
    unsafe = least_factor(judged) < needed_factor(job)
    if unsafe or ratio * start.objective[0] >= best.objective[-1]:
        return best
    history = (*draft.objective[:-1], ratio * start.objective[0])
    return replace(
        compared(judged, start),
        objective=history,
        history=np.append(best.history[:-1], charted_figure(judged)),
        iterations=best.iterations,
        start=start,
        seconds=best.seconds,
    )


def _results(job: Job, steps: int, compare: bool, close: bool, drafts: Drafts) -> Iterator[Result]:
    model = Model(job.with_seats())
    if job.sizes:
        yield from sized_results(model, lambda at: _steps(at, steps, False, False, drafts), steps)
    elif job.plain:
        raise InputError(
            "shell.construction: a plain wall has no stripes to turn. Give optimizer.thickness a "
            "range, or choose another construction."
        )
    else:
        yield from _steps(model, steps, compare, close, drafts)


def _steps(
    model: Model, steps: int, compare: bool, close: bool, drafts: Drafts
) -> Iterator[Result]:
    try:
        problem = build_problem(model)
    except Collapse:
        simulate(model.job)  # fails too, and keeps the last state
        raise
    coarse, job = cache(lambda: as_laminate(model)), model.job
    progress, rival = Progress(model, problem.start, drafts), Rival(model, coarse, problem)
    if not steps:
        progress.conclude(rival if compare else None)
    yield progress.latest
    if not steps:
        return
    route = build_route(model, coarse, problem, job.freedom, rival)
    small = len(model.part.solved.mesh.vertices) <= MOST_TOGETHER
    if job.shapes_bands and not (small or close):
        problem.start.free_memory()
    ahead = compare and small and not job.open  # openwork is not compared with straight stripes
    with ExitStack() as background:
        for step in run(problem, route, steps):
            shown = progress.take(step)
            if ahead:  # only now, so that it does not delay the first picture
                ahead = False
                coarse()  # here, or both threads might make it
                background.enter_context(meanwhile(rival.choose))
            if not shown:
                continue
            if last := step.last or forms_reached(job, progress.latest):
                if close:
                    problem.heeds_safety = False
                    anew = build_route(model, coarse, problem, 1.0, rival)
                    *_, free = run(problem, anew, GLANCE if job.optimizer.trim else 1)
                    progress.compare(free.best or problem.start)
                progress.conclude(rival if compare else None)
            yield progress.latest
            if last:
                return
