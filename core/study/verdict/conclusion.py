"""The parts of the verdict that are too costly for each step: buckling, and straight stripes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ...design.problem import Design
from ...errors import SolveError
from ...shell.solve.buckling import Buckling
from ...shell.solve.equilibrium import Equilibrium
from ..buckling import bucklings_at, with_bucklings
from ..model import Model
from ..result import Result
from .failure import least_factor, needed_factor, travels_too_far
from .goal_figures import with_goal_figures
from .goal_table import STRAIGHT, compared, goal_doubts, with_own_figures
from .safety import judged
from .straight import Straight


def beside_start(model: Model, best: Result, start: Result) -> Result:
    """A step's result, with the start's figures beside its own."""
    best = compared(with_own_figures(model.job, best), start)
    return replace(best, start=start, warnings=(*best.warnings, *goal_doubts(model.job)))


def concluded(
    model: Model,
    best: Result,
    start: Result,
    first: Design,
    found: Straight | None,
) -> tuple[Result, Result]:
    """The final design and the start, with their comparisons and warnings. `best` must already have
    its buckling load.
    """
    if (wanted := _buckling_is_goal(model)) and start is not best:
        start = buckled(model, start, first.equilibria)
    if found:
        rival = found.model.result(found.pattern, found.equilibria)
        rival = replace(rival, target_modulus=start.target_modulus)
        rival = with_goal_figures(found.model, rival, found.equilibria)
        rival = buckled(found.model, rival, found.equilibria) if wanted else rival
        best = compared(best, rival, STRAIGHT)
    if (least := least_factor(best)) < (asked := needed_factor(model.job)):
        warning = (
            f"No design was found with a safety factor of {asked:g}. The safest had "
            f"{least:.3g}. Thicken the wall, lower the load, allow more stiff material, or take "
            "more steps."
        )
        best = replace(best, warnings=(*best.warnings, warning))
    if travels_too_far(model.job, best):
        warning = (
            "No design was found that moves as little as is allowed. This is the nearest. Allow "
            "more travel or more stiff material, or give optimizer.thickness a range."
        )
        best = replace(best, warnings=(*best.warnings, warning))
    return best, start


def bucklings_if_asked(model: Model, ends: Sequence[Equilibrium]) -> list[Buckling]:
    """The buckling of each case, if the job wants it. It is cached, so it can be found ahead."""
    if model.job.simulation.buckling or _buckling_is_goal(model):
        with suppress(SolveError):  # the verdict then says that buckling is not checked
            return bucklings_at(model, ends)
    return []


def buckled(model: Model, result: Result, ends: Sequence[Equilibrium]) -> Result:
    result = with_bucklings(model, bucklings_if_asked(model, ends), result)
    return with_own_figures(model.job, judged(model.job, model.part, result))


def _buckling_is_goal(model: Model) -> bool:
    return any(goal.needs_buckling and goal.weight for goal in model.job.goals)
