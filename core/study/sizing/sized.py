"""A job and its model at other sizes."""

from dataclasses import replace

import numpy as np

from ...job.job import Job
from ..part.part import Part
from ..result import Result


def with_sizes(job: Job, times: float, height: float | None) -> Job:
    """With so many times the thickness. A height of 0 makes it a plain wall."""
    shell = job.shell
    assert shell is not None
    given = shell.thickness
    shell = replace(shell, thickness=given if isinstance(given, str) else times * given)
    job = replace(job, shell=replace(shell, height=height or shell.height))
    return as_plain(job) if height == 0 else job


def as_plain(job: Job) -> Job:
    """The user's part as one wall of the stiff material."""
    assert job.shell is not None
    shell = replace(job.shell, construction="plain", soft=None, height=None, side="front")
    return replace(
        job,
        shell=replace(shell, rim=None, largest_opening=None, bond_strength=None),
        stripes=replace(job.stripes, crossing=False, bands=None, shares=None, nozzle=None),
        constraints=tuple(c for c in job.constraints if c.kind in ("safety", "travel")),
        simulation=replace(job.simulation, model="auto"),
        optimizer=replace(job.optimizer, height=None, trim=False, tolerance=None),
    )


def as_modelled(job: Job, part: Part) -> Job:
    """The job with its present thickness saved in `shell.modelled`, to be compared with later."""
    assert job.shell is not None
    modelled = job.shell.modelled or float(np.max(part.thickness))
    return replace(job, shell=replace(job.shell, modelled=modelled))


def as_sized(job: Job, result: Result, part: Part) -> tuple[Job, float]:
    """The job with the sizes that a run chose, and by how much that thickened its wall."""
    if job.shell is None or np.isnan(result.thickness):
        return job, 1.0
    job, times = as_modelled(job, part), result.thickness / float(np.max(part.thickness))
    if job.lightens and job.share_sense >= 0 and 0 < result.stiff_share < 1:
        job = replace(job, optimizer=replace(job.optimizer, budget=result.stiff_share))
    return with_sizes(job, times, None if np.isnan(result.height) else result.height), times
