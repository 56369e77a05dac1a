"""Drawing and simulating one job's designs at any sizes, for the search that chooses them."""

from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...design.goals.base import goal_scales
from ...design.problem import trial_effort
from ...design.sizing.sizes import Ranges, Sizes, Trial
from ...errors import InputError, SolveError
from ...job.job import Job
from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium, solve
from ...stripes.layout import Pattern
from ..buckling import bucklings_at, with_bucklings
from ..build.goals import goal_values
from ..model import Model
from ..part.part import Part
from ..result import Result
from ..settling import settled
from ..verdict.goal_figures import with_goal_figures
from ..verdict.goal_table import with_own_figures
from ..verdict.safety import judged
from .limits import BUCKLING, limits_used, stress_could_decide
from .other_shares import with_share
from .plain_walls import TOLERANCE, WATCHED
from .ranges import has_stripes_to_draw, job_ranges, room_for_ribs
from .sized import as_modelled, with_sizes
from .stiffening import stiffening

MOST_CONFIRMED = 160_000  # vertices of the finer mesh
UNCONFIRMED = 1.05  # the error that is allowed for where that mesh would be too large


@dataclass(frozen=True, eq=False)
class Made:
    model: Model
    result: Result | None  # None if it collapses


class Workshop:
    def __init__(self, model: Model, stages: Callable[[Model], Iterator[Result]]) -> None:
        """`stages` optimises a model's pattern at its own sizes."""
        self.model, self.stages = model, stages
        self._given = float(np.max(model.part.thickness))
        self.job = _read_as_now(as_modelled(model.job, model.part), model.part)
        self._ranges, self._errors = job_ranges(model), np.ones(1)
        self._buckles, self._settles, self._effort = False, False, MAX_FACTORISATIONS
        self._scales: Floats | None = None
        self._targets = np.zeros(0)
        self._latest: tuple[Model, list[Equilibrium]] | None = None
        self.given, self._has_drawn = _sizes_of(model), False

    @property
    def draws(self) -> bool:
        """Whether there are stripes to design."""
        return has_stripes_to_draw(self.model)

    @property
    def may_be_plain(self) -> bool:
        heights = self.job.optimizer.height
        return self.job.plain or (heights is not None and heights[0] == 0)

    def at(self, sizes: Sizes, pattern: Pattern | None = None, job: Job | None = None) -> Model:
        """With the job's own pattern, unless one is given."""
        times, raised = sizes.thickness / self._given, self.given.height > 0
        sized = with_sizes(job or self.job, times, sizes.height if raised else None)
        model = Model(sized, part=self.model.part.thickened(times, sized.plain))
        model.began = self.model.began
        if pattern is not None and not sized.plain:
            waves = model.plan.ribs and self.job.stripes.level_set is None
            laid = model.plan.layout.pattern if waves else None
            model.pattern = laid(pattern.along, pattern.phase, pattern.shares) if laid else pattern
        return model

    def judge(self, model: Model, buckles: bool | None = None) -> Trial[Made]:
        try:
            result = self._simulated(model, self._buckles if buckles is None else buckles)
        except SolveError:
            used = limits_used(self.job, None)
            return Trial(_sizes_of(model), np.inf, used, np.inf, Made(model, None))
        return self.adopted(model, result)

    def adopted(self, model: Model, result: Result) -> Trial[Made]:
        """A result that is known already, as a trial."""
        sizes = _sizes_of(model)
        result = self._marked(result, sizes)
        if self._scales is None:
            self._scales = goal_scales(list(self.job.goal_terms.values()), result.goals)
        used = self._errors * limits_used(self.job, result)
        return Trial(
            sizes, result.mass, used, float(self._scales @ result.goals), Made(model, result)
        )

    def draft_of(self, step: Result, sizes: Sizes) -> Result:
        """Only to be shown, since it is not held to the limits yet."""
        draft = replace(step.draft or step, objective=(), start=None, draft=None, stage=step.stage)
        return self._marked(draft, sizes)

    def _marked(self, result: Result, sizes: Sizes) -> Result:
        height = sizes.height if self.given.height else np.nan
        return replace(result, thickness=sizes.thickness, height=height)

    def ends(self, model: Model) -> list[Equilibrium]:
        if self._latest is None or self._latest[0] is not model:
            body, self._latest = model.body(model.pattern), None
            ends = [solve(body, c.case, None, TOLERANCE, self._effort) for c in model.cases]
            self._latest = model, ends
        return self._latest[1]

    def _simulated(self, model: Model, buckles: bool) -> Result:
        ends = self.ends(model)
        result = model.result(model.pattern, ends)
        if self._scales is None:
            self._targets, self._effort = result.target_modulus, 3 * trial_effort(ends)
        result = settled(model, model.pattern, result, ends) if self._settles else result
        goals = np.array(goal_values(model, ends, self._targets, weighted=True))
        result = replace(result, goals=goals, target_modulus=self._targets)
        result = with_goal_figures(model, result, ends)
        return self.buckled(model, result) if buckles else result

    def buckled(self, model: Model, result: Result) -> Result:
        if not self.job.simulation.buckling or len(result.buckling_factor):
            return result
        with suppress(SolveError):  # the verdict then says that buckling is not checked
            result = with_bucklings(model, bucklings_at(model, self.ends(model)), result)
        return with_own_figures(model.job, judged(model.job, model.part, result))

    def watch_buckling(self, trial: Trial[Made]) -> Trial[Made]:
        """With its buckling load. Later trials have theirs too, if that is near a limit."""
        model, result = trial.kept.model, trial.kept.result
        if result is None:
            self._buckles = True
            return trial
        result = self.buckled(model, result)
        used = self._errors * limits_used(self.job, result)
        self._buckles = bool(used[BUCKLING] > WATCHED * min(used.max(), 1))
        used[BUCKLING] *= self._buckles
        return replace(trial, used=used, kept=Made(model, result))

    def design(self, sizes: Sizes) -> Generator[Result, None, Trial[Made] | None]:
        try:
            found = None
            for found in self.stages(self.at(sizes, job=stiffening(self.job, sizes.share))):
                if found.draft:  # the others show the gentle loads, or the start
                    yield self.draft_of(found, sizes)
        except (InputError, SolveError):
            if not self._has_drawn:
                raise
            return None
        assert found is not None
        self._has_drawn = True
        return self.watch_buckling(self.judge(self.at(sizes, pattern_of(found, self.model))))

    def resized(self, trial: Trial[Made], sizes: Sizes) -> Trial[Made]:
        model = trial.kept.model
        same = abs(sizes.share - trial.sizes.share) < 1e-9
        return self.judge(self.at(sizes, model.pattern if same else with_share(model, sizes.share)))

    def confirmed(self, trial: Trial[Made]) -> Trial[Made]:
        trial = self.watch_buckling(trial)
        model, result = trial.kept.model, trial.kept.result
        if result is None or not trial.worst:
            return trial
        mesh, errors = model.part.mesh, np.full(len(trial.used), UNCONFIRMED)
        if model.resolved and len(mesh.vertices) + len(mesh.edges) < MOST_CONFIRMED:
            finer = Model(model.job, part=replace(model.part, halvings=1))
            finer.pattern = model.pattern
            tight, self._settles = trial.used[BUCKLING] > 0.7 * trial.worst, False
            used = self.judge(finer, bool(tight)).used
            self._latest = None
            known = np.isfinite(used) & (used > 0) & (trial.used > 0)
            errors = np.divide(used, trial.used, errors, where=known).clip(min=1)
        self._errors, self._settles = errors, stress_could_decide(errors * trial.used)
        if self._settles:  # each later trial settles its own stresses
            result = settled(model, model.pattern, result, self.ends(model))
            errors[:BUCKLING] = 1 if result.settled else errors[:BUCKLING]
            used = np.concatenate([limits_used(self.job, result)[:BUCKLING], trial.used[BUCKLING:]])
            trial = replace(trial, used=used, kept=Made(model, result))
        return replace(trial, used=errors * trial.used)

    def forget_errors(self) -> None:
        self._errors = np.ones(1)

    def ranges(self, trial: Trial[Made] | None) -> Ranges:
        ranges, shell = self._ranges, self.job.shell
        assert shell is not None
        if trial is None:
            return ranges
        if trial.kept.model.job.plain:
            return Ranges(ranges.thickness, (0.0, 0.0), (1.0, 1.0))
        if not (shell.ribbed and ranges.free("height")):
            return ranges
        model = trial.kept.model
        under = 1.0 * (model.pattern.level_set[model.part.mesh.triangles] > 0).any(axis=1)
        span = max(ranges.height[0], min(trial.sizes.height, ranges.height[1])), ranges.height[1]
        return replace(ranges, height=(ranges.height[0], room_for_ribs(model, span, under, 0.0)))

    def fit_into_bends(self, plain: Result) -> None:
        """Keep ribs so low that they find room wherever the plain wall works hard."""
        shell, mesh, ranges = self.job.shell, self.model.part.mesh, self._ranges
        if shell and shell.ribbed and ranges.free("height"):
            work = mesh.areas * plain.energy_density.sum(axis=(0, 1))[mesh.triangles].mean(axis=1)
            most = room_for_ribs(self.model, ranges.height, work, 0.02 * work.sum())
            self._ranges = replace(ranges, height=(ranges.height[0], most))

    def mass(self, thickness: Any, height: Any, share: Any) -> Any:
        shell = self.job.shell
        assert shell is not None
        densities = shell.soft_or_stiff.density * (not shell.open), shell.stiff.density
        spacing = self.job.stripes.spacing or np.inf
        return shell.built.mass_of_area(thickness, height, share, densities, spacing)


def _read_as_now(job: Job, part: Part) -> Job:
    """At another thickness, a solid could be taken for a surface, or a surface for a solid."""
    assert job.shell is not None
    if isinstance(job.shell.thickness, str):
        job = replace(job, shell=replace(job.shell, thickness=float(np.median(part.thickness))))
    return replace(job, mesh=replace(job.mesh, wall="solid" if part.solid else "surface"))


def _sizes_of(model: Model) -> Sizes:
    assert model.job.shell is not None
    thickness = round(float(np.max(model.part.thickness)), 12)
    return Sizes(thickness, model.job.shell.height or 0.0, model.stiff_share(model.pattern))


def pattern_of(result: Result, model: Model) -> Pattern:
    shares = result.shares if len(result.shares) else model.plan.shares
    return Pattern(result.along, result.phase, result.level_set, shares)
