"""Optimising a job whose sizes are to be chosen: its start, its best design so far, its verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...design.sizing.sizes import Trial
from ...errors import SolveError
from ..build.goals import check_goals
from ..build.safety import build_safety
from ..checks import checked
from ..model import Model
from ..other_shapes import other_shapes_of
from ..result import Result
from ..simulate import check_loaded, simulate
from ..verdict.conclusion import beside_start
from ..verdict.history import charted_figure
from .comparison import beside_plain
from .for_goals import nearest_designs
from .for_mass import lightest_designs, plain_within_limits
from .unmet import unmet
from .workshop import Made, Workshop

THICKENINGS = 4  # by half as much again, of a start that collapses


def sized_results(
    model: Model, stages: Callable[[Model], Iterator[Result]], steps: int
) -> Iterator[Result]:
    """The start; then the best design so far, with each draft and whenever it changes."""
    check_goals(model)
    build_safety(model)  # which refuses a safety factor of materials without a strength
    job, shop, plain = model.job, Workshop(model, stages), None
    best = start = _start(shop)
    history, figures = [_objective(start)], [_figure(start)]

    def latest(result: Result | None = None) -> Result:
        result, first = result or best.kept.result, start.kept.result
        assert result is not None and first is not None
        result = replace(
            result,
            history=np.array(figures),
            objective=tuple(history),
            iterations=len(history) - 1,
            seconds=model.seconds,
        )
        return beside_start(best.kept.model, result, replace(first, objective=(history[0],)))

    if steps:
        yield latest()
        plain = plain_within_limits(shop) if job.lightens else None
        for found in (
            lightest_designs(shop, plain, steps) if plain else nearest_designs(shop, start)
        ):
            if isinstance(found, Result):
                yield replace(latest(), stage=found.stage or "size", draft=found)
            elif found.kept.result is not None:
                best = found
                history.append(_objective(best))
                figures.append(_figure(best))
                yield replace(latest(), stage="size")
    made, result = best.kept.model, best.kept.result
    assert result is not None
    result = checked(made, made.pattern, result, shop.ends(made))
    result = beside_plain(made, shop.buckled(made, result), shop.ends(made), plain)
    notes = unmet(job, result, best.worst) if steps else []
    yield latest(
        replace(result, warnings=(*result.warnings, *notes, *other_shapes_of(made, result)))
    )


def _start(shop: Workshop) -> Trial[Made]:
    sizes = shop.given
    for _ in range(1 + THICKENINGS):
        trial = shop.judge(shop.at(sizes, shop.model.pattern))
        if trial.kept.result is not None:
            model = trial.kept.model
            for case, end in zip(model.cases, shop.ends(model), strict=True):
                check_loaded(end.system, case)
            return trial
        sizes = sizes._replace(thickness=1.5 * sizes.thickness)
    simulate(shop.model.job)  # fails too, and keeps the last state
    raise SolveError("No stable shape was found. Thicken the wall, or lower the load.")


def _figure(trial: Trial[Made]) -> float:
    assert trial.kept.result is not None
    return charted_figure(trial.kept.result)


def _objective(trial: Trial[Made]) -> float:
    """A single goal is reported in its own unit; several have none in common."""
    assert trial.kept.result is not None
    goals = trial.kept.result.goals
    return float(goals[0]) if len(goals) == 1 else trial.goal
