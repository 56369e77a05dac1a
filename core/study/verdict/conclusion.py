"""What is too dear to find at each step of an optimisation: buckling, and straight stripes."""

from contextlib import suppress
from dataclasses import replace

from ...errors import SolveError
from ...stripes.layout import Pattern
from ..buckling import with_buckling
from ..model import Model
from ..result import Result
from .failure import least_factor, needed_factor, travels_too_far
from .goal_figures import with_goal_figures
from .goal_table import STRAIGHT, compared, goal_doubts, with_own_figures
from .safety import judged
from .straight import Straight


def beside_start(model: Model, best: Result, start: Result) -> Result:
    """A step's result."""
    best = compared(with_own_figures(model.job, best), start)
    return replace(best, start=start, warnings=(*best.warnings, *goal_doubts(model.job)))


def concluded(
    model: Model, best: Result, start: Result, found: Straight | None
) -> tuple[Result, Result]:
    """The last step's design, and the start."""
    wanted = any(goal.kind == "buckling" and goal.weight for goal in model.job.goals)
    same = best is start
    best = _buckled(model, best) if wanted or model.job.simulation.buckling else best
    if wanted:
        start = best if same else _buckled(model, start)
    if found:
        rival = found.model.result(found.pattern, found.equilibria)
        rival = replace(rival, target_modulus=start.target_modulus)
        rival = with_goal_figures(found.model, rival, found.equilibria)
        best = compared(best, _buckled(found.model, rival) if wanted else rival, STRAIGHT)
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


def _buckled(model: Model, result: Result) -> Result:
    shares = result.shares if len(result.shares) else model.plan.shares
    pattern = Pattern(result.along, result.phase, result.level_set, shares)
    with suppress(SolveError):  # the verdict then says that buckling is not checked
        result = with_buckling(model, model.body(pattern), result)
    return with_own_figures(model.job, judged(model.job, model.part, result))
