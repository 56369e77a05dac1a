"""Running a job: stripes, a simulation or an optimisation."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from time import perf_counter

import numpy as np

from ..design.gcmma import gcmma
from ..design.lbfgsb import lbfgsb
from ..design.problem import Design, Problem, Settings
from ..design.survey import survey
from ..errors import InputError
from ..shell.cut import cut_mesh
from ..shell.equilibrium import Equilibrium, solve
from ..shell.patch import stiff_share
from .build_shell import build_cases, build_goals, build_shell
from .build_stripes import Pattern, pattern, resolution_warnings, solve_phases
from .job import Job
from .part import Part, prepare_part
from .result import Result

OPTIMISERS = {"gcmma": gcmma, "lbfgsb": lbfgsb}
SHARE_TOLERANCE = 5e-3  # a design with more stiff material than this above its start cannot win


def stripes(job: Job) -> Result:
    """Lay out the stripes."""
    began, part = perf_counter(), prepare_part(job)
    return _result(job, part, pattern(job.stripes, part), (), began)


def simulate(job: Job) -> Result:
    """Find the shell's equilibrium under each load case."""
    began, part = perf_counter(), prepare_part(job)
    shell, cases = build_shell(job, part), build_cases(job, part)
    layout = pattern(job.stripes, part)
    body = shell.cut(layout.level_set)
    return _result(job, part, layout, [solve(body, case) for case in cases], began)


def optimize_steps(job: Job, iterations: int | None = None) -> Iterator[Result]:
    """Yield the simulated start, then after each step the best design so far."""
    steps = job.optimizer.iterations if iterations is None else iterations
    if steps < 0:
        raise InputError(f"iterations: expected 0 or more, but found {steps}.")
    began, part = perf_counter(), prepare_part(job)
    problem = build_problem(job, part)

    def result_of(design: Design) -> Result:
        layout = Pattern(design.phases.along, design.phases.phase, design.level_set)
        return _result(job, part, layout, design.equilibria, began)

    # A single goal is reported in its own unit; several have none in common.
    unit = problem.start.measures[0].value if len(problem.goals) == 1 else 1.0
    history = [unit * problem.start.goal]
    best = start = replace(result_of(problem.start), objective=tuple(history))
    yield replace(best, start=start)
    for design in islice(_designs(job, problem), steps):
        history.append(unit * design.goal)
        if history[-1] < best.objective[-1] and design.excess <= SHARE_TOLERANCE:
            best = replace(result_of(design), objective=tuple(history))
        yield replace(
            best, start=start, iterations=len(history) - 1, seconds=perf_counter() - began
        )


def _designs(job: Job, problem: Problem) -> Iterator[Design]:
    design = problem.start
    # Stored phases mark a design that is being continued.
    if job.optimizer.survey and job.stripes.phase is None:
        design = survey(problem)
        if design is not problem.start:
            yield design
    yield from OPTIMISERS[job.optimizer.method](problem, design)


def optimize(job: Job, iterations: int | None = None) -> Result:
    """Turn the stripes to meet the goals, and return the best design."""
    return deque(optimize_steps(job, iterations), maxlen=1)[0]


def build_problem(job: Job, part: Part) -> Problem:
    shell, cases, goals = build_shell(job, part), build_cases(job, part), build_goals(job, part)
    options = job.optimizer
    stiffens = any(goal.kind == "stiffen" for goal in job.goals)
    hold_share = stiffens if options.hold_share is None else options.hold_share
    settings = Settings(job.stripes.stiff_share, options.smoothness, options.barrier, hold_share)
    return Problem(solve_phases(job.stripes, part), shell, cases, goals, settings)


def _result(
    job: Job, part: Part, layout: Pattern, equilibria: Sequence[Equilibrium], began: float
) -> Result:
    mesh = part.mesh
    count = len(mesh.vertices)
    return Result(
        vertices=mesh.vertices,
        triangles=mesh.triangles,
        along=layout.along,
        phase=layout.phase,
        level_set=layout.level_set,
        displacement=np.array([e.displacement[:count, :3] for e in equilibria]).reshape(
            -1, count, 3
        ),
        stiff_share=stiff_share(cut_mesh(mesh, layout.level_set))[0],
        dofs=max((e.system.freedoms.count for e in equilibria), default=0),
        seconds=perf_counter() - began,
        warnings=(*part.warnings, *resolution_warnings(job.stripes, mesh)),
    )
