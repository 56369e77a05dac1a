"""Running a job: laying out its stripes, and optimising them."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..design.gcmma import gcmma
from ..design.lbfgsb import lbfgsb
from ..design.problem import Design, Problem, Settings
from ..design.survey import survey
from ..errors import InputError
from ..shell.equilibrium import Collapse
from .build_goals import build_goals
from .build_stripes import Pattern, solve_phases
from .job import Job
from .model import Model
from .result import Result
from .simulation import check_loaded, simulate, verify

__all__ = ["optimize", "optimize_steps", "simulate", "stripes", "verify"]

OPTIMISERS = {"gcmma": gcmma, "lbfgsb": lbfgsb}
SHARE_TOLERANCE = 5e-3  # a design with more stiff material than this above its start cannot win


def stripes(job: Job) -> Result:
    """Lay out the stripes."""
    model = Model(job)
    return model.result(model.pattern)


def optimize_steps(job: Job, iterations: int | None = None) -> Iterator[Result]:
    """Yield the simulated start, then after each step the best design so far."""
    steps = job.optimizer.iterations if iterations is None else iterations
    if steps < 0:
        raise InputError(f"iterations: expected 0 or more, but found {steps}.")
    model = Model(job)
    try:
        problem = build_problem(model)
    except Collapse:
        simulate(job)  # fails too, and keeps the last state
        raise

    def result_of(design: Design) -> Result:
        layout = Pattern(design.phases.along, design.phases.phase, design.level_set)
        return model.result(layout, design.equilibria)

    # A single goal is reported in its own unit; several have none in common.
    unit = problem.start.measures[0].value if len(problem.goals) == 1 else 1.0
    history = [unit * problem.start.goal]
    best = start = replace(result_of(problem.start), objective=tuple(history))
    yield replace(best, start=start)
    for design in islice(_designs(job, problem), steps):
        history.append(unit * design.goal)
        if history[-1] < best.objective[-1] and design.excess <= SHARE_TOLERANCE:
            best = replace(result_of(design), objective=tuple(history))
        yield replace(best, start=start, iterations=len(history) - 1, seconds=model.seconds)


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


def build_problem(model: Model) -> Problem:
    job, shell, cases = model.job, model.shell, model.cases
    goals, options = build_goals(job, model.part, cases), job.optimizer
    stiffens = any(goal.kind == "stiffen" for goal in job.goals)
    hold_share = stiffens if options.hold_share is None else options.hold_share
    settings = Settings(job.stripes.stiff_share, options.smoothness, options.barrier, hold_share)
    phases = solve_phases(job.stripes, model.part, model.sites)
    problem = Problem(phases, shell, [each.case for each in cases], goals, settings)
    for case, equilibrium in zip(cases, problem.start.equilibria, strict=True):
        check_loaded(equilibrium.system, case)
    return problem
