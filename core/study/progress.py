"""Turning the steps of an optimisation into results that can be shown and saved."""

from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import Literal, TypeAlias

import numpy as np

from ..design.problem import SHARE_TOLERANCE, Design
from ..design.stages.loop import Step
from ..fabrication.print_check import band_faults
from ..surface.places import place_text
from .checks import checked
from .model import Model
from .other_shapes import other_shapes_of
from .result import Result
from .settling import settled
from .sizing.comparison import beside_plain, solve_ahead, walls_beside
from .verdict.conclusion import beside_start, buckled, bucklings_if_asked, concluded
from .verdict.failure import wanted_factor
from .verdict.form import form_warnings
from .verdict.goal_figures import with_goal_figures
from .verdict.goal_table import with_own_figures
from .verdict.history import charted_figure
from .verdict.straight import Rival

# Which drafts are drawn: none, one for each step, or as many as cost little time.
Drafts: TypeAlias = Literal["none", "steps", "live"]
REST = 3  # after drawing a live draft, wait so many times as long as that took


class Progress:
    def __init__(self, model: Model, start: Design, drafts: Drafts) -> None:
        self._model, self._design, self._drafts = model, start, drafts
        # A single goal is reported in its own unit; several have none in common.
        self._unit = float(start.values[0]) if len(start.values) == 1 else 1.0
        self._history = [self._unit]
        self._start = self._best = self._result(start)
        self._figures = [charted_figure(self._start)]
        self._draft: Result | None = None
        self._stage, self._due = "", 0.0

    def take(self, step: Step) -> bool:
        """Record a step. Returns whether there is something new to show."""
        start, self._stage = self._design.problem.start, step.stage
        if step.counts:
            ratio = step.design.ratio if step.design else step.estimate / start.goal
            self._history.append(self._unit * ratio)
        if step.best and step.best is not self._design:
            self._design = step.best
            self._best = replace(self._result(step.best), target_modulus=self._start.target_modulus)
        if step.counts:
            gain = 1.0 if step.design else min(step.estimate / (self._design.goal or 1.0), 1.0)
            self._figures.append(
                charted_figure(with_own_figures(self._model.job, self._best), gain)
            )
        began = perf_counter()
        due = (
            began >= self._due
            if self._drafts == "live"
            else self._drafts == "steps" and step.counts
        )
        if step.draft is None:
            self._draft = None
        elif due:
            # Only a draft that should beat the best design gets a history. That marks it as worth
            # keeping.
            history = tuple(self._history) if step.estimate < self._design.goal else ()
            self._draft = replace(self._model.result(step.draft()), objective=history)
            self._due = perf_counter() + REST * (perf_counter() - began)
        return step.counts or due

    def compare(self, free: Design) -> None:
        """Note the goal of a design that was free to leave the given directions."""
        self._best = replace(self._best, free_objective=self._unit * free.ratio)

    def conclude(self, rival: Rival | None) -> None:
        """Finish the last result: its stresses, its buckling load and its warnings.

        With a `rival`, it is also compared with straight stripes and with plain walls.
        """
        model, best, start = self._model, self._best, self._start
        # Straight stripes of openwork would be loose slats, so they are not compared.
        rivals = [partial(rival.of_share, best.stiff_share)] if rival and not model.job.open else []
        design, first, walls = self._design, self._design.problem.start, walls_beside(model)
        body = design.equilibria[0].body
        # The plain walls are solved meanwhile, and `beside_plain` then finds them ready.
        ahead = [partial(solve_ahead, model, walls, body)] if rival else []
        best, _, *others = model.together(
            partial(checked, model, design.pattern, best, design.equilibria),
            partial(bucklings_if_asked, model, design.equilibria),
            *rivals,
            *ahead,
        )
        best, straight = buckled(model, best, design.equilibria), others[0] if rivals else None
        if design is first:
            start = best
        elif wanted_factor(model.job):  # so that the two can be compared
            start = settled(model, first.pattern, start, first.equilibria)
        best, self._start = concluded(model, best, start, first, straight)
        best = beside_plain(model, best, design.equilibria, walls=walls) if rival else best
        notes = form_warnings(model.job, replace(best, iterations=len(self._history) - 1))
        notes += self._unmet()
        self._best = replace(best, warnings=(*best.warnings, *notes, *other_shapes_of(model, best)))
        self._draft, self._stage = None, ""
        for index, each in ((0, self._start), (-1, self._best)):  # now with their buckling loads
            self._figures[index] = charted_figure(with_own_figures(model.job, each))

    @property
    def latest(self) -> Result:
        steps, seconds = len(self._history) - 1, self._model.seconds
        best = replace(
            self._best, iterations=steps, seconds=seconds, history=np.array(self._figures)
        )
        return replace(
            beside_start(self._model, best, self._start), stage=self._stage, draft=self._draft
        )

    def _unmet(self) -> list[str]:
        """Warnings about what was asked of the design, but the best one does not keep to."""
        job, design, problem = self._model.job, self._design, self._design.problem
        if len(self._history) == 1:
            return []
        warnings = []
        if design.excess > SHARE_TOLERANCE:
            warnings.append(
                f"No design was found within the budget: {design.share:.1%} of the area is stiff, "
                f"and {problem.budget:.1%} was asked for. Allow narrower bands, change the "
                "budget, or take more steps."
            )
        if job.optimizer.trim and design is not problem.start:
            mesh, least = self._model.part.mesh, job.narrowest_band
            faults = band_faults(mesh, design.pattern.level_set, least, None)
            if len(faults.narrow):
                corners = faults.pieces.vertices[faults.cut.triangles[faults.narrow]]
                warnings.append(
                    f"A band or a gap is narrower than {1000 * least:.3g} mm, "
                    f"{place_text(corners.mean(axis=1))}. Allow narrower bands, or leave the "
                    "regions that are kept stiff or soft more room."
                )
        if job.optimizer.trim and design is problem.start and job.stripes.bands is None:
            warnings.append(
                "Trimming found nothing better than the starting stripes, so those are kept. "
                "Finer stripes or narrower bands may do better."
            )
        return warnings

    def _result(self, design: Design) -> Result:
        result = self._model.result(design.pattern, design.equilibria)
        result = replace(result, goals=design.values, objective=tuple(self._history))
        return with_goal_figures(self._model, result, design.equilibria)
