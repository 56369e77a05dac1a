"""A draft of what `optimize` will find, on a rough mesh and without the resolved shell."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...design.brief import NetBrief
from ...design.sheet.quick import quick_net, quick_stripes
from ...design.sizing import first_sizes
from ...design.sizing.sizes import Sizes
from ...errors import InputError
from ...job.job import Job
from ...numerics.arrays import Floats, unit
from ...stripes.net import carried_net
from ...surface.mesh import Mesh
from ...surface.remesh.clusters import clustered
from ...surface.tangents import project
from ...surface.transfer import Transfer
from ..build.goals import check_goals
from ..build.problem import build_problem
from ..build.route import build_brief
from ..build.widths import build_widths
from ..laminate.own_mesh import remeshed
from ..model import Model, studying
from ..result import DRAFT, Result
from ..sizing.ranges import has_stripes_to_draw, job_ranges
from ..sizing.sized import with_sizes
from ..sizing.stiffening import gentle_loads, stiffening
from .redesign import LastSheet

ROUGH = 300  # vertices
BENT = 3.0  # the power of its thickness that a bent wall's stiffness rises with


def quick_draft(job: Job, last: LastSheet | None) -> tuple[Result, LastSheet] | None:
    if _needs_full_run(job):
        return None
    with studying(job):
        model = Model(job.with_seats())
        check_goals(model)
        build_widths(model)  # which refuses a given level set
        if not has_stripes_to_draw(model):
            return None
        sized = _for_sheet(model)
        rough = _rough(sized)
        problem = build_problem(rough)
        problem.budget = sized.job.optimizer.budget or sized.stiff_share(sized.pattern)
        brief = build_brief(sized, lambda: rough, problem, job.freedom)
        alike = last and len(last.shares) == 1 + job.stripes.crossing
        earlier = partial(_carried, last) if last and alike else None
        if isinstance(brief, NetBrief):
            found = quick_net(problem, brief, earlier)
        else:
            found = quick_stripes(problem, brief, earlier)
        draft = model.result(found.pattern)
    sheet = LastSheet(*found[1:], job.stripes.stiff_share, problem.budget)
    return replace(draft, stage="sheet", warnings=(DRAFT,)), sheet


def _needs_full_run(job: Job) -> bool:
    released = job.forms or job.to_flatten or job.prestretched
    touches = job.touches
    return bool(job.plain or released or touches or not (job.freedom or job.shapes_bands))


def _rough(model: Model) -> Model:
    job = model.job
    rough = Model(job.one_family().modelled_as("laminate"), part=model.part)
    if len(model.part.mesh.vertices) > 2 * ROUGH and model.sites is None:
        with suppress(InputError):  # as where the rough mesh misses a region
            coarser = Model(remeshed(rough, ROUGH, clustered))
            return coarser if coarser.cases and coarser.plan.layout else rough
    return rough


def _carried(last: LastSheet, mesh: Mesh) -> tuple[Floats, Floats]:
    transfer = Transfer(last.mesh, mesh.vertices)
    along, shares = carried_net(transfer, last.mesh.normals, last.along, last.shares)
    return unit(project(along, mesh.normals)), shares


def _for_sheet(model: Model) -> Model:
    """With the goals and the sizes that a run begins with. Stiffness needs no large movement."""
    job, times = model.job, 1.0
    assert job.shell is not None
    if job.lightens:
        ranges, given = job_ranges(model), model.shell.mean_thickness
        sizes = ranges.nearest(Sizes(given, job.shell.height or 0.0, ranges.lean_share))
        if job.shell.has_relief and not model.plan.ribs:
            sizes = first_sizes.for_ribs(ranges, job.shell.modelled or given, BENT)
        times = sizes.thickness / given
        job = stiffening(with_sizes(job, times, sizes.height or None), sizes.share)
    elif job.only_stiffens:
        job = replace(job, loads=gentle_loads(job))
    return Model(job, part=model.part.thickened(times))
