"""From a job's goals, constraints and [optimizer] table to the optimiser's problem."""

from functools import partial

import numpy as np

from ...design.polish.turns import Turns
from ...design.problem import Design, Problem, Settings
from ...errors import InputError
from ...fabrication.print_check import band_faults
from ...shell.wall.cut import share_if_cut
from ..model import Model
from ..part.prepare import FEWEST_STRIPES
from ..settling import settled
from ..simulate import check_loaded
from ..sizing.limits import UNSETTLED
from ..verdict.failure import counted_factors
from .goals import build_goals, check_goals
from .safety import build_safety
from .widths import build_widths

MOST_POLISHED = 15_000  # vertices


def build_problem(model: Model) -> Problem:
    job, plan, options = model.job, model.plan, model.job.optimizer
    _, cases = model.shell, [each.case for each in model.cases]
    check_goals(model)
    _check_frame(model)
    safety, widths = build_safety(model), build_widths(model)
    settings = Settings(
        options.smoothness,
        options.barrier,
        job.share_sense,
        options.budget,
        offsets=job.offsets,
        start_prints=_start_prints(model),
    )

    def start(problem: Problem) -> Design:
        if not polishes_phases(model):
            return Design(problem, model.pattern)
        phases = plan.phases()
        chain = Turns(plan.layout, phases.field, widths, plan.constrained("lock"))
        return chain.unturned(problem, phases)

    problem = Problem(
        model, cases, start, lambda ends: build_goals(model, model.moduli(ends)[1]), settings
    )
    for case, equilibrium in zip(model.cases, problem.start.equilibria, strict=True):
        check_loaded(equilibrium.system, case)
    problem.safety = safety
    if safety.limits and safety.limits.factor:
        problem.settle = partial(_allow_for_settling, model)
    return problem


def _allow_for_settling(model: Model, design: Design) -> None:
    if design.rises is not None or design.used[:, :2].max() * UNSETTLED < 1:
        return
    rough = model.result(design.pattern, design.equilibria)
    fine = settled(model, design.pattern, rough, design.equilibria)
    # The bond counts with the soft material.
    before, after = (
        np.fmin(each[:, :2], each[:, 2:3] + [0, np.inf])
        for each in map(counted_factors, (rough, fine))
    )
    known = np.isfinite(before) & np.isfinite(after)
    rises = np.divide(before, after, np.ones_like(before), where=known)
    design.rises = design.problem.safety.allow_for(rises)


def _check_frame(model: Model) -> None:
    layout, budget = model.plan.layout, model.job.optimizer.budget
    if not model.job.open or layout.bounds is None or budget is None or model.job.share_sense <= 0:
        return
    if (taken := share_if_cut(layout.mesh, layout.bounds[0].clip(-1, 1))) >= budget:
        raise InputError(
            f"optimizer.budget: the rims and the solid regions already take {taken:.0%} of the "
            "area. Raise the budget, or narrow shell.rim."
        )


def _start_prints(model: Model) -> bool:
    """Whether the start's bands are wide enough. Without trimming, narrow ones are
    refused earlier."""
    stripes, narrowest = model.job.stripes, model.job.optimizer.narrowest
    if not (model.job.optimizer.trim and narrowest and stripes.spacing):
        return True
    if stripes.bands is None:
        return narrowest <= min(stripes.band_share, 1 - stripes.band_share) * stripes.spacing
    return not len(band_faults(model.part.mesh, model.pattern.level_set, narrowest, None).narrow)


def polishes_phases(model: Model) -> bool:
    """Whether the run has a polish. A free run on a mesh where that would take hours has none."""
    job = model.job
    slow = has_many_stripes(model) and job.freedom and job.simulation.model == "auto"
    return model.resolved and not (slow or job.shapes_bands)


def has_many_stripes(model: Model) -> bool:
    """Whether stripes are so many that they do about as well as their sheet, and need no polish."""
    part = model.part
    return len(part.mesh.vertices) > MOST_POLISHED and part.across > 2 * FEWEST_STRIPES
