"""Optimising a job whose sizes are to be chosen, around the stages that draw its pattern."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...design.sizing import first_sizes
from ...design.sizing.lightest import finished, fitted, lightest
from ...design.sizing.nearest import nearest
from ...design.sizing.sizes import Ranges, Sizes, Trial
from ...errors import InputError, SolveError
from ..build.goals import check_goals
from ..build.safety import build_safety
from ..model import Model
from ..other_shapes import other_shapes_of
from ..result import Result
from ..simulate import check_loaded, simulate
from ..verdict.conclusion import beside_start
from ..verdict.goal_table import targets_met
from .comparison import beside_plain
from .plain_walls import PlainWalls
from .unmet import unmet
from .workshop import Made, Workshop, pattern_of

THICKENINGS = 4  # by half as much again, of a start that collapses
WAVED = 0.7  # the thickness to begin with, over the plain wall's


class Sizing:
    def __init__(self, model: Model, stages: Callable[[Model], Iterator[Result]]) -> None:
        check_goals(model)
        build_safety(model)  # which refuses a safety factor of materials without a strength
        self._job, self._stages, self._shop = model.job, stages, Workshop(model, stages)
        self._draws = not model.job.plain and model.job.stripes.level_set is None
        self._plain: tuple[float, float, float] | None = None
        self._start = self._best = self._first()
        self._history = [self._objective(self._start)]

    def results(self, steps: int) -> Iterator[Result]:
        """The start, then the best design so far: with each draft, and when it changes."""
        if steps:
            yield self._latest()
            for found in self._lightest(steps) if self._job.lightens else self._nearest():
                if isinstance(found, Result):
                    yield replace(self._latest(), stage=found.stage or "size", draft=found)
                    continue
                if found.kept.result is not None:
                    self._best = found
                    self._history.append(self._objective(found))
                    yield replace(self._latest(), stage="size")
        yield self._concluded(steps > 0)

    def _first(self) -> Trial[Made]:
        shop, sizes = self._shop, self._shop.given
        for _ in range(1 + THICKENINGS):
            trial = shop.judge(shop.at(sizes, shop.model.pattern))
            if trial.kept.result is not None:
                model = trial.kept.model
                for case, end in zip(model.cases, shop.ends(model), strict=True):
                    check_loaded(end.system, case)
                return trial
            sizes = sizes._replace(thickness=1.5 * sizes.thickness)
        simulate(self._job)  # fails too, and keeps the last state
        raise SolveError("No stable shape was found. Thicken the wall, or lower the load.")

    def _lightest(self, steps: int) -> Iterator[Any]:
        shop, job, given = self._shop, self._job, self._shop.given
        walls = PlainWalls(shop.model)
        self._plain = walls.within_limits(given.thickness)
        if self._plain is None:
            raise InputError(
                "constraints: no thickness was found at which a plain wall just keeps the limits. "
                "Limit the travel of a region that the loads move, and check their units."
            )
        (thickness, _, power), ranges = self._plain, shop.ranges(None)
        if stressed := walls.of_thickness(given.thickness).result:
            shop.fit_into_bends(stressed)
        del walls
        plain = ranges.nearest(given._replace(thickness=thickness))._replace(height=0.0, share=1.0)
        # Ribs are of no use on a skin that keeps the limits at its thinnest.
        needless = (
            job.shell is not None and job.shell.has_relief and thickness <= ranges.thickness[0]
        )
        best = None
        if self._draws and not needless:
            for found in lightest(shop, self._first_sizes(thickness, power), steps):
                best = found if isinstance(found, Trial) else best
                yield found
        elif not (job.plain or needless):
            yield (
                best := finished(shop, fitted(shop, shop.judge(shop.at(ranges.nearest(given))))[0])
            )
        allowed = job.plain or needless or (self._may_be_plain and thickness <= ranges.thickness[1])
        if allowed and (best is None or best.worst > 1 or self._plain[1] < best.mass):
            shop.forget_errors()
            yield finished(shop, shop.judge(shop.at(plain)))

    def _first_sizes(self, plain: float, power: float) -> Sizes:
        ranges, given = self._shop.ranges(None), self._shop.given
        assert self._job.shell is not None
        if self._job.shell.construction == "ribs":
            return ranges.nearest(given._replace(thickness=WAVED * plain))
        if given.height:
            return first_sizes.for_ribs(ranges, plain, power > 1.5)
        return first_sizes.for_bands(ranges, plain, power, given)

    @property
    def _may_be_plain(self) -> bool:
        span = self._job.optimizer.height
        return span is not None and span[0] == 0

    def _nearest(self) -> Iterator[Any]:
        """A plain wall if that meets the goal; else the given stripes; and only then new ones."""
        shop, ranges = self._shop, self._shop.ranges(None)
        sizes, shape = ranges.nearest(shop.given), shop.watch_buckling(self._start)
        tried = []
        if self._may_be_plain or self._job.plain:
            alone = Ranges(ranges.thickness, (0.0, 0.0), (1.0, 1.0))
            tried.append(self._sized(shape, alone, sizes._replace(height=0.0)))
            yield tried[0]
        if self._job.plain or (tried and self._meets(tried[0])):
            return
        tried.append(trial := self._sized(shape, shop.ranges(shape), sizes))
        yield min(tried, key=lambda each: each.standing)
        if self._meets(trial) or not self._draws or trial.kept.result is None:
            return
        found = None
        for found in self._stages(shop.at(trial.sizes)):
            sized = {"thickness": trial.sizes.thickness, "height": trial.sizes.height or np.nan}
            if found.draft:
                yield replace(found.draft, objective=(), stage=found.stage, **sized)
            elif (
                len(found.objective) > 1
                and found.level_set is not shape.kept.model.pattern.level_set
            ):
                shape = shop.adopted(
                    shop.at(trial.sizes, pattern_of(found, shop.model)), replace(found, **sized)
                )
                tried = [min(*tried, shape, key=lambda each: each.standing)]
                yield tried[0]
        if shape.kept.model is not self._start.kept.model and not self._meets(shape):
            tried.append(self._sized(shop.watch_buckling(shape), shop.ranges(shape), trial.sizes))
            yield min(tried, key=lambda each: each.standing)

    def _sized(self, shape: Trial[Made], ranges: Ranges, sizes: Sizes) -> Trial[Made]:
        sizes = sizes._replace(share=shape.sizes.share)
        return nearest(lambda each: self._shop.resized(shape, each), ranges, sizes, self._meets)

    def _meets(self, trial: Trial[Made]) -> bool:
        result = trial.kept.result
        return result is not None and trial.worst <= 1 and targets_met(self._job, result)

    def _objective(self, trial: Trial[Made]) -> float:
        """A single goal is reported in its own unit; several have none in common."""
        assert trial.kept.result is not None
        goals = trial.kept.result.goals
        return float(goals[0]) if len(goals) == 1 else trial.goal

    def _latest(self, result: Result | None = None) -> Result:
        made, start = self._best.kept, self._start.kept.result
        assert made.result is not None and start is not None
        counted = {"iterations": len(self._history) - 1, "seconds": made.model.seconds}
        best = replace(result or made.result, objective=tuple(self._history), **counted)
        return beside_start(made.model, best, replace(start, objective=tuple(self._history[:1])))

    def _concluded(self, searched: bool) -> Result:
        shop, (model, result) = self._shop, (self._best.kept.model, self._best.kept.result)
        assert result is not None
        result = beside_plain(model, shop.buckled(model, result), shop.ends(model), self._plain)
        notes = unmet(self._job, result, self._best.worst) if searched else []
        warnings = (*result.warnings, *notes, *other_shapes_of(model, result))
        return self._latest(replace(result, warnings=warnings))
