"""Live design: what one edit hands to the next. An editor can import this without the solver."""

from dataclasses import dataclass, replace

from ...job.job import Job
from ...numerics.arrays import Floats
from ...surface.mesh import Mesh
from ..result import Result


@dataclass(frozen=True, eq=False)
class LastSheet:
    mesh: Mesh
    along: Floats  # (n, 3)
    shares: Floats  # (families, n)
    stiff_share: float  # the job's setting,
    budget: float  # and the share of the area that it gave


def live_job(job: Job, last: LastSheet | None) -> Job:
    """Each design is the start of the next. That is no reason to keep its directions, nor to
    take its stiff share as the budget, which would dwindle from edit to edit."""
    job = job.with_freedom(1) if job.optimizer.freedom is None and not job.forms else job
    follows = job.stripes.stored and job.share_sense and not job.sizes
    if last and follows and last.stiff_share == job.stripes.stiff_share:
        budget = job.optimizer.budget or last.budget
        return replace(job, optimizer=replace(job.optimizer, budget=budget))
    return job


def redraft(job: Job, last: LastSheet | None) -> tuple[Result, LastSheet] | None:
    """A draft of what `optimize` will find. None for a job that has to be solved in full."""
    from .quick_draft import quick_draft

    return quick_draft(job, last)
