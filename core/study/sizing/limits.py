"""How much of each of a job's limits a result uses."""

import numpy as np

from ...job.job import Job
from ...numerics.arrays import Floats
from ..result import Result
from ..verdict.failure import MODES, counted_factors, needed_factor

BUCKLING = MODES.index("buckling")
UNSETTLED = 3.0  # about the most by which a stress rises as it settles


def stress_could_decide(used: Floats) -> bool:
    """Whether stresses that have not settled yet could become the tightest limit."""
    return bool(0 < used.max() < UNSETTLED * used[:BUCKLING].max())


def limits_used(job: Job, result: Result | None) -> Floats:
    """The share of each limit that is used: each way to fail, and then each travel.

    An unknown share is 0. A result of None stands for a collapse.
    """
    if result is None or (result.load_fraction < 1).any():
        return np.full(len(MODES) + len(job.travels), np.inf)
    travels = result.travel / [each.most for each in job.travels]
    return np.nan_to_num(np.hstack([needed_factor(job) / counted_factors(result), travels])).max(
        axis=0
    )
