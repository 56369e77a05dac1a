"""From a job's travel constraints to the limits that designs are held to."""

from ...design.travel import TravelLimit
from ...job.job import Job
from ..part.part import Part


def build_travels(job: Job, solved: Part) -> list[TravelLimit]:
    return [
        TravelLimit(
            solved.region(each.region),
            each.most,
            frozenset(k for k, name in enumerate(job.cases) if each.case in (None, name)),
        )
        for each in job.travels
    ]
