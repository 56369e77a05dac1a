"""Choosing a job's stages, and building the input and the faster models that they need."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...design.brief import Brief, NetBrief, StripesBrief
from ...design.goals.base import Goal
from ...design.polish.gauss_newton import gauss_newton_or_gcmma
from ...design.polish.lbfgsb import lbfgsb
from ...design.problem import Problem
from ...design.safety import Safety
from ...design.search_model import SearchModel
from ...design.sheet.directions import Directions
from ...design.sheet.laminate import STEPS, Relaxed, Sheet
from ...design.stages.loop import Route
from ...design.stages.nets import Nets
from ...design.stages.one_family import OneFamily
from ...design.symmetry import Plane
from ...design.widths import Widths
from ...job.job import Job
from ...job.openwork import ROOM
from ...job.settings import TRIM_STEPS
from ...numerics.arrays import Floats, Ints
from ...stripes.even import evened
from ...stripes.forks import reopened
from ...stripes.layout import Pattern
from ..laminate.own_mesh import carried
from ..model import Model
from ..verdict.straight import Rival
from .goals import build_goals
from .load_cases import periodic_sites
from .problem import has_many_stripes, polishes_phases
from .widths import build_widths

METHODS = {"gcmma": gauss_newton_or_gcmma, "lbfgsb": lbfgsb}
SPECK = 0.14  # the least area of a patch, in squares of the spacing
# With more stripes across than this, trimming gets more steps, since each moves an edge less.
FEW = 11.5
RELAXED_BLUR = 0.3  # radius, in spacings
SMOOTHEST = 8  # stripes across the part
PULL = 2.0  # at half freedom, a quarter turn of the whole field must gain e^PULL


def build_route(
    model: Model,
    coarse: Callable[[], Model],
    problem: Problem,
    freedom: float,
    rival: Rival | None = None,
) -> Route:
    """`coarse` gives the same job as a laminate."""
    brief = build_brief(model, coarse, problem, freedom, rival)
    return Nets(problem, brief) if isinstance(brief, NetBrief) else OneFamily(problem, brief)


def build_brief(
    model: Model,
    coarse: Callable[[], Model],
    problem: Problem,
    freedom: float,
    rival: Rival | None = None,
) -> NetBrief | StripesBrief:
    job = model.job
    shared = Brief(
        model.plan.layout,
        freedom,
        build_widths(model),
        _weighs_alike(job),
        METHODS[job.optimizer.method],
    )
    if job.shapes_bands:
        return _net_brief(model, coarse, problem, shared)
    return _stripes_brief(model, coarse, problem, shared, rival)


def _stripes_brief(
    model: Model, coarse: Callable[[], Model], problem: Problem, shared: Brief, rival: Rival | None
) -> StripesBrief:
    job, plan, options = model.job, model.plan, model.job.optimizer
    moduli, polishes = model.moduli(problem.start.equilibria)[1], polishes_phases(model)

    def onto_model(sheet: Sheet) -> tuple[Floats, Floats]:
        return carried(sheet.along, sheet.shares, coarse(), model)

    def even_stripes(sheet: Sheet) -> Pattern:
        along, shares = onto_model(sheet)
        pattern = plan.layout.spread(evened(plan.field(along).start(plan.stripes.shift)), shares)
        if polishes or not model.resolved:
            return pattern
        fine = model.fine_stripes(pattern)
        return plan.layout.pattern(
            pattern.along, pattern.phase, fine.shares(fine.settled)[: len(along)]
        )

    def relaxed(freedom: float) -> Relaxed:
        offsets = () if polishes else job.offsets
        return build_relaxed(
            coarse(), build_widths(model), problem.budget, moduli, freedom, offsets
        )

    return StripesBrief(
        **vars(shared),
        shares=_open_shares(model) if polishes and job.stripes.phase is not None else plan.shares,
        polishes=polishes,
        closes_forks=bool(job.freedom and job.share_sense > 0)
        and not (options.widths or options.narrowest),
        straight=rival.directions if rival and job.freedom == 1 else lambda: None,
        judging_is_slow=not polishes and (model.resolved or coarse().part is not model.part),
        relaxed=relaxed,
        carried=onto_model,
        evened=even_stripes,
    )


def _net_brief(
    model: Model, coarse: Callable[[], Model], problem: Problem, shared: Brief
) -> NetBrief:
    job, plan, spacing = model.job, model.plan, model.job.stripes.spacing
    assert spacing is not None
    start, count = problem.start.equilibria, len(model.part.mesh.vertices)
    moduli = model.moduli(start)[1]

    def search_model(of: Model) -> SearchModel:
        shell = of.shell if of.shell.open == job.open else replace(of.shell, open=True)
        return SearchModel(shell, spacing, [each.case for each in of.cases], _goals(of, moduli)[1])

    def coarse_search_model() -> tuple[SearchModel, Ints]:
        part = coarse().part.solved
        return search_model(coarse()), _sites(periodic_sites(job, part), len(part.mesh.vertices))

    opening = np.inf if job.optimizer.trim else (1 - problem.budget) * spacing**2
    speck = max(SPECK * spacing**2, job.narrowest_band**2)
    fairer = plan.fairer(job.narrowest_band, min(speck, opening / 3))
    planes, nozzle = plan.layout.mirror.planes.items(), plan.layout.clean or np.asarray
    return NetBrief(
        **vars(shared),
        sites=_sites(plan.sites, count),
        spacing=spacing,
        painted=plan.directions(),
        locked=plan.constrained("lock"),
        clamped=np.all([end.system.freedoms.held_fast()[:count] for end in start], axis=0),
        families=1 + job.stripes.crossing,
        stored=job.stripes.bands is not None,
        stiffens=job.only_stiffens,
        trims=round(TRIM_STEPS * np.clip(model.part.across / FEW, 1, 1.5)) * job.optimizer.trim,
        fairer=fairer,
        clean=lambda level_set: nozzle(fairer(level_set)),
        mend=lambda level_set: nozzle(fairer.mended(level_set)),
        planes=[Plane(place * np.eye(3)[axis], np.eye(3)[axis]) for axis, place in planes],
        coarse=None if job.prestretched else coarse_search_model,
        fine=lambda: search_model(model),
        widest_gap=ROOM * ((job.shell and job.shell.largest_opening) or np.inf),
        many=has_many_stripes(model),
        lean=job.sized and job.shell is not None and job.shell.ribbed,
    )


def build_relaxed(
    model: Model,
    widths: Widths,
    budget: float,
    target_moduli: Floats,
    freedom: float,
    offsets: Sequence[float] = (),
) -> Relaxed:
    job, plan, spacing = model.job, model.plan, model.laminate.spacing
    mirror, widths = plan.layout.mirror, replace(widths, shares=plan.shares)
    edge = float(np.median(model.part.mesh.edge_lengths))
    directions = Directions(
        plan.layout,
        _sites(plan.half_sites, len(mirror.kept)),
        plan.directions(),
        plan.constrained("lock"),
        widths,
        max(RELAXED_BLUR * spacing, edge),
        (job.share_sense, budget),
    )
    weights, goals = _goals(model, target_moduli)
    # Finer stripes could follow a rougher field, but would fork all the more.
    smoothness = job.optimizer.smoothness * (spacing * max(model.part.across / SMOOTHEST, 1)) ** 2
    # Without freedom the search begins at the painting, and needs no pull.
    pull, cases = PULL * (1 - freedom) / freedom if freedom else 0.0, [c.case for c in model.cases]
    # A form is judged by a release from flat, which a round must not stray far from.
    steps = STEPS[-1] if job.forms else STEPS[0]
    return Relaxed(
        directions,
        model.laminate,
        cases,
        goals,
        weights,
        smoothness,
        pull,
        freedom > 0,
        steps,
        offsets=offsets,
        safety=Safety(travels=model.travels),
    )


def _goals(model: Model, target_moduli: Floats) -> tuple[Sequence[float], Sequence[Goal]]:
    weighted = [each for each in build_goals(model, target_moduli) if each[0]]
    return [weight for weight, _ in weighted], [goal for _, goal in weighted]


def _sites(sites: Ints | None, count: int) -> Ints:
    return np.arange(count) if sites is None else sites


def _weighs_alike(job: Job) -> bool:
    """Whether the goals may be scaled by their values on a sheet without directions.

    For unlike goals, or several targets, only their values at the start give a fair scale.
    """
    alike = len({goal.kind for goal in job.goals}) == 1 and not job.goals[0].has_target
    return len(job.goal_terms) == 1 or alike


def _open_shares(model: Model) -> Floats | float:
    """The stiff shares of a stored design, without the widening that bridged its forks."""
    shares, spacing, pattern = model.plan.shares, model.job.stripes.spacing, model.pattern
    if not isinstance(shares, np.ndarray):
        return shares
    assert spacing is not None
    return model.plan.tied(reopened(model.part.mesh, pattern.along, pattern.phase, shares, spacing))
