"""What to tell of a sized design that misses a limit or a target, and what to relax."""

from collections.abc import Iterator

import numpy as np

from ...amounts import amount, rounded
from ...job.job import Job
from ..result import Result
from ..verdict.failure import MODES, least_factor, needed_factor
from ..verdict.goal_table import has_targets, targets_met
from .limits import limits_used

SLACK = 1.01


def unmet(job: Job, result: Result, confirmed: float) -> list[str]:
    """The warnings. `confirmed` is the largest share of a limit that is used, with the mesh's
    error.
    """
    used = limits_used(job, result)
    if max(used.max(), confirmed / SLACK) <= 1:
        missed = has_targets(job) and not targets_met(job, result)
        wider = "The goal is not met at any size that is allowed. This is the nearest design. "
        return [f"{wider}Widen {' or '.join(_ranges(job))}."] * missed
    tightest, error = int(used.argmax()), max(confirmed / used.max(), 1)
    if tightest < len(MODES):
        found = rounded(least_factor(result) / error)
        miss = f"has a safety factor of {found}, for {needed_factor(job):g} asked"
        remedy = "lower the load"
    else:
        most = job.travels[tightest - len(MODES)].most
        found = amount(error * most * used[tightest], "m")
        miss = f"moves {found}, for {amount(most, 'm')} allowed"
        remedy = f"allow {found}, lower the load"
    times = float(np.cbrt(error * used.max()))
    return [
        f"The limits cannot be met. This is the nearest design, which {miss}. Let the wall be "
        f"{amount(times * result.thickness, 'm', 2)} thick or more in optimizer.thickness"
        f"{', and raise optimizer.height' * (result.height > 0)}; or {remedy}, or take a stiffer "
        "or stronger material."
    ]


def _ranges(job: Job) -> Iterator[str]:
    yield from (
        f"optimizer.{key}" for key in ("thickness", "height") if getattr(job.optimizer, key)
    )
