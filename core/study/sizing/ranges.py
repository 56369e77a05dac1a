"""From a job to the ranges within which its sizes are chosen."""

import numpy as np

from ...design.sizing.sizes import Ranges, Span, printable
from ...numerics.arrays import Floats
from ...shell.wall.cut import share_if_cut
from ..build.relief import crossing_ribs
from ..build.widths import build_widths
from ..model import Model

LOWEST = 2e-4  # metres: one layer, where a height of 0 is allowed
SHARES = 0.02, 0.9
LEAN = 0.7  # of the share that one family of the narrowest bands takes


def has_stripes_to_draw(model: Model) -> bool:
    """False if the stripes are given as a level set, are fixed everywhere, or change nothing."""
    shell = model.job.shell
    assert shell is not None
    alike = shell.one_material and not shell.open and shell.height is None
    return not (alike or model.job.stripes.level_set is not None or model.plan.layout.fixed.all())


def job_ranges(model: Model) -> Ranges:
    job, shell, options = model.job, model.job.shell, model.job.optimizer
    assert shell is not None
    given, high = float(np.max(model.part.thickness)), shell.height or 0.0
    least, most = options.height or (high, high)
    least = min(max(least, LOWEST), most)
    thickness, share = options.thickness or (given, given), model.stiff_share(model.pattern)
    if model.plan.ribs or not has_stripes_to_draw(model):
        return Ranges(thickness, (least, most), (share, share))
    layout, narrowest = model.plan.layout, build_widths(model).low
    bounds = layout.fixed if layout.bounds is None else layout.bounds[0].clip(-1, 1)
    solid = share_if_cut(layout.mesh, np.where(bounds == 0, -1.0, bounds))
    free = share_if_cut(layout.mesh, layout.kept(np.ones(len(bounds)))) - solid
    families = 1 + job.stripes.crossing
    lowest = SHARES[0] if options.trim else 1.1 * (1 - (1 - narrowest) ** families)
    lean = max(LEAN * narrowest * (1 + (shell.height is None)), lowest)
    span = solid + free * min(lowest, SHARES[1]), solid + free * SHARES[1]
    return Ranges(thickness, (least, most), span, min(solid + free * lean, span[1]))


def room_for_ribs(model: Model, heights: Span, weights: Floats, most: float) -> float:
    """The greatest height of ribs at which the faces that have no room for them weigh little."""
    values = printable(heights).tolist()
    low, high = 0, len(values) - 1
    middle = high
    while low < high:
        fits = weights[crossing_ribs(model.job, model.part, values[middle])].sum() <= most
        low, high = (middle, high) if fits else (low, middle - 1)
        middle = (low + high + 1) // 2
    return values[low]
