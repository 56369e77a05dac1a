"""One pattern with a little more or less stiff material."""

from dataclasses import replace

import numpy as np

from ...stripes.layout import Pattern
from ..model import Model


def with_share(model: Model, share: float) -> Pattern:
    """As near to this share of the area as bands and gaps can be kept wide enough."""
    pattern, layout, narrowest = model.pattern, model.plan.layout, model.job.narrowest_band
    if model.job.shapes_bands:
        fairer = model.plan.fairer(narrowest, narrowest**2)
        mover = fairer.mover(fairer.faired(pattern.level_set))

        def moved(by: float) -> Pattern:
            return replace(pattern, level_set=layout.kept(mover(2 * by)))

    else:

        def moved(by: float) -> Pattern:
            shares = np.clip(pattern.shares * 2.0**by, 0.02, 0.98) * np.ones(len(pattern.phase))
            return layout.pattern(pattern.along, pattern.phase, shares)

    low, high = -1.0, 1.0
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (middle, high) if model.stiff_share(moved(middle)) < share else (low, middle)
    found = moved(high)
    if model.job.shapes_bands:
        found = layout.finished(replace(found, level_set=layout.kept(fairer(found.level_set))))
    return found
