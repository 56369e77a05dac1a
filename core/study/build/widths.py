"""From a job's [optimizer] table to the limits on the widths of its bands."""

import numpy as np

from ...design.widths import Widths
from ...errors import InputError
from ...stripes.net import family_share
from ..model import Model

# Unless the job says otherwise, a band is two edges wide, as a narrower one comes out ragged.
NARROWEST_EDGES, NARROWEST_SHARES = 2, (1 / 5, 1 / 3)
HELD_EDGES = 1.25  # long edges, for a trimmed band to be smooth


def build_widths(model: Model) -> Widths:
    """With the shares that leave no band of either material too narrow."""
    job, mesh, start = model.job, model.part.mesh, model.plan.shares
    options, stripes = job.optimizer, job.stripes
    if stripes.spacing is None or stripes.along is None:
        raise InputError(
            "stripes.level_set: a fixed level set cannot be optimised. "
            "Give stripes.along and stripes.spacing instead."
        )
    assert job.shell is not None
    if options.widths and job.built.waved:
        raise InputError("optimizer.widths: waves have no width. Set it to false.")
    if options.trim:
        if job.narrowest_band > stripes.spacing / 2 * (1 + 1e-6):
            raise InputError(
                f"optimizer.narrowest: a band and a gap of {1000 * job.narrowest_band:.3g} mm do "
                "not fit into the spacing. Give at most half of it, or widen the spacing."
            )
        held = HELD_EDGES * np.percentile(mesh.edge_lengths, 90)
        least = max(job.narrowest_band, float(held)) / stripes.spacing
        return Widths(start, least, 1 - least, designed=True)
    shares = stripes.stiff_share if stripes.shares is None else stripes.shares
    shares = family_share(shares) if stripes.crossing else shares
    now = float(np.minimum(shares, 1 - shares).min())
    resolved = NARROWEST_EDGES * np.median(mesh.edge_lengths) / stripes.spacing * model.resolved
    printable = ((stripes.nozzle or 0) * 1.2 + 2 * (options.tolerance or 0)) / stripes.spacing
    usual = min(max(float(np.clip(resolved, *NARROWEST_SHARES)), printable), now, 0.45)
    usual = job.narrowest_band / stripes.spacing if job.shapes_bands else usual
    least = options.narrowest / stripes.spacing if options.narrowest else usual
    if least > now + 1e-6 or (options.widths and least >= 0.5):
        raise InputError(
            "optimizer.narrowest: the starting stripes have bands of "
            f"{1000 * now * stripes.spacing:.3g} mm. Give a limit below that, or widen the spacing."
        )
    if not options.widths:
        least = least if options.narrowest or job.shapes_bands else min(printable, now)
        return Widths(start, least, 1 - least, designed=False)
    taken = 1 - (1 - least) ** (1 + stripes.crossing)
    if options.budget is not None and not taken < options.budget:
        raise InputError(
            f"optimizer.budget: the narrowest stiff bands already take {taken:.0%} of the area. "
            "Raise the budget, or lower optimizer.narrowest."
        )
    return Widths(start, least, 1 - least, designed=True)
