"""Straight stripes on the laminate, as rivals to what the search found."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...design.relaxed.search import BLURS, Relaxed, Sheet
from ...errors import SolveError
from ...numerics.arrays import Floats
from ...stripes.fields import straight_fields
from ..model import Model


def straight_sheets(
    problem: Relaxed, coarse: Model, found: Sheet
) -> Iterator[tuple[Floats, Sheet]]:
    """The directions and the sheet of each that carries the loads."""
    plan = coarse.plan
    for along in straight_fields(coarse.part.mesh):
        along = np.where(plan.constrained("lock")[:, None], plan.directions(), along)
        with suppress(SolveError):
            yield along, Sheet(problem, problem.directions.as_painted(along), BLURS[-1], found)
