"""Optimising on the laminate alone: no band is polished, so the spacing does not set the cost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...design.goals.base import goal_scales
from ...design.optimiser_loop import GAIN
from ...design.printings import Printings, solve_printings
from ...design.problem import SHARE_TOLERANCE, Settings
from ...design.relaxed.search import ATTEMPTS, BLURS, STEPS, Relaxed, Sheet, safer, search, stage
from ...errors import SolveError
from ...job.job import Job
from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium
from ...stripes.even import evened
from ...stripes.layout import Pattern
from ..build.goals import build_goals, check_goals
from ..build.problem import build_relaxed, build_widths, weighs_alike
from ..build.safety import build_safety
from ..model import Model
from ..progress import Progress
from ..result import Result
from ..simulate import check_loaded
from ..verdict.form import forms_reached
from ..verdict.goal_figures import with_goal_figures
from .own_mesh import as_laminate, carried
from .straight_sheets import straight_sheets

NEAR = 1.5  # straight stripes within this ratio on the search's mesh are tried on the part's own


def laminate_steps(model: Model, steps: int, compare: bool, close: bool) -> Iterator[Result]:
    """The start, and then the best design after each step. It is the model that judges them."""
    judge, job = _Judge(model), model.job
    progress = Progress(model, judge.start)
    if not steps:
        progress.conclude(compare, lighter=as_laminate(model))
    yield progress.latest
    if not steps:
        return
    budget, coarse = job.optimizer.budget or judge.start.stiff_share, as_laminate(model)
    over = job.share_sense * (judge.start.stiff_share - budget) > SHARE_TOLERANCE
    relaxed = partial(
        build_relaxed, coarse, build_widths(model), budget, judge.start.target_modulus
    )
    problem, lowest = relaxed(job.freedom, job.offsets), (np.inf if over else judge.shortfall, 1.0)
    sheet, attempts = _first_sheet(problem, judge, job.freedom), 0
    sheets = straight_sheets(problem, coarse, sheet) if job.freedom == 1 else ()
    straight = sorted(sheets, key=lambda pair: pair[1].goal)[:1]
    rivals = [(along, each.shares) for along, each in straight if each.goal < NEAR * sheet.goal]
    for number in range(1, steps + 1):
        later = stage(sheet, BLURS[-1], _stage_steps(job)) if number < steps else sheet
        last = later.goal >= (1 - GAIN) * sheet.goal
        # Where judging takes a finer mesh than searching, only the end is judged.
        if last or (coarse.part is model.part and not model.resolved):
            shapes = [(sheet.along, sheet.shares), *rivals]
            tried = [judge(*carried(*each, coarse, model)) for each in shapes]
            own, best = tried[0], min(tried, key=lambda each: each.rank)
            progress.step(best.ratio, best.result if best.rank < lowest else None)
            lowest, rivals = min(lowest, best.rank), []
            if last and own.ends and own.shortfall and attempts < ATTEMPTS and number < steps:
                anew = bool(job.freedom) and not attempts
                later, last = safer(sheet, judge.safety, own.ends, anew), False
                attempts += 1
            last = last or forms_reached(job, progress.latest)
            if last and close:
                free = _first_sheet(relaxed(1.0, job.offsets), judge, 1.0)
                progress.compare(judge(*carried(free.along, free.shares, coarse, model)).ratio)
            if last:
                progress.conclude(compare, lighter=coarse)
            yield progress.latest
        if last:
            return
        sheet = later


def _stage_steps(job: Job) -> int:
    """A form is judged by a release from flat, which the search must not stray far from."""
    return STEPS[-1] if job.forms else STEPS[0]


def _first_sheet(problem: Relaxed, judge: "_Judge", freedom: float) -> Sheet:
    start = judge.start.goals
    if not freedom:
        problem.weigh(start, start)
        return stage(
            Sheet(problem, problem.directions.as_painted(), BLURS[-1]),
            BLURS[-1],
            _stage_steps(judge.model.job),
        )
    plain = problem.undirected(start)
    if weighs_alike(judge.model.job):
        sheet = search(plain)
        if len(start) == 1 or judge.scales @ sheet.printings.worst < 1:
            return sheet
    problem.scales = judge.scales
    return search(plain)


@dataclass(frozen=True, eq=False)
class _Judged:
    """By default, a design that collapses."""

    shortfall: float = np.inf  # of its safety factor
    ratio: float = 1.0  # its goals over the start's
    result: Result | None = None
    ends: Sequence[Equilibrium] = ()

    @property
    def rank(self) -> tuple[float, float]:
        return self.shortfall, self.ratio


class _Judge:
    """Lays stripes along directions, and measures them on the model against its start."""

    def __init__(self, model: Model) -> None:
        self.model = model
        check_goals(model)
        self.safety = build_safety(model)
        printed = self._solved(model.pattern)
        for case, end in zip(model.cases, printed[0], strict=True):
            check_loaded(end.system, case)
        start = model.result(model.pattern, printed[0])
        weighted = [pair for pair in build_goals(model, start.target_modulus) if pair[0]]
        self._goals = [goal for _, goal in weighted]
        start = replace(start, goals=Printings(self._goals, printed).worst)
        self.start = with_goal_figures(model, start, printed[0])
        self.scales = goal_scales([weight for weight, _ in weighted], self.start.goals)
        self.shortfall = self.safety.shortfall(printed[0])

    def __call__(self, along: Floats, shares: Floats) -> _Judged:
        model, plan = self.model, self.model.plan
        pattern = plan.layout.spread(evened(plan.field(along).start(plan.stripes.shift)), shares)
        if model.resolved:
            fine = model.fine_stripes(pattern)
            closed = fine.shares(fine.settled)[: len(along)]
            pattern = plan.layout.pattern(pattern.along, pattern.phase, closed)
        try:
            printed = self._solved(pattern)
        except SolveError:
            return _Judged()
        goals = Printings(self._goals, printed).worst
        result = replace(model.result(pattern, printed[0]), goals=goals)
        result = replace(result, target_modulus=self.start.target_modulus)
        result, shortfall = (
            with_goal_figures(model, result, printed[0]),
            self.safety.shortfall(printed[0]),
        )
        return _Judged(shortfall, float(self.scales @ goals), result, printed[0])

    def _solved(self, pattern: Pattern) -> list[list[Equilibrium]]:
        bodies = self.model.printings(pattern, self.model.job.offsets)
        cases = [each.case for each in self.model.cases]
        return solve_printings(bodies, cases, None, Settings.tolerance, MAX_FACTORISATIONS)
