"""From a job of openwork to its frame: what stays solid, and what stays open."""

import numpy as np

from ...errors import InputError
from ...fabrication.openwork import Frame
from ...job.job import Job
from ...numerics.arrays import Floats, Ints
from ...surface.depths import depths_in, distances
from ...surface.periodic import largest_at_sites, open_rim
from ..part.part import Part

WIDEST_RIM = 0.3  # of the spacing, unless the job gives one
SPARE = 1.05  # the mesh cuts a little off a strut
MARGIN = 0.15  # of a strut's width, around a solid region


def build_frame(job: Job, part: Part, sites: Ints | None) -> Frame:
    assert job.shell is not None
    mesh, count = part.mesh, len(part.mesh.vertices)
    edge = float(np.median(mesh.edge_lengths))
    strut = job.narrowest_band if job.stripes.spacing else max(job.stripes.nozzle or 0, 2 * edge)
    reach = 4 * max(strut, edge)

    def depths(name: str) -> Floats:
        cut = part.with_region(name)
        return depths_in(cut.mesh, cut.members(name), reach)[:count]

    least, most = _rims(job, part, sites, reach), np.full(count, np.inf)
    for name in _solid_regions(job, part):
        least = np.maximum(least, _around(part, name, strut, reach))
    for each in job.constraints:
        if each.kind in ("stiff", "smooth"):
            least = np.maximum(least, _near(depths(each.region), reach))
        elif each.kind == "soft":
            most = np.minimum(most, -_near(depths(each.region), reach))
    if not (np.maximum(least, most) > 0).any():
        raise InputError("constraints: the whole part is kept open. Make the soft region smaller.")
    least, most = largest_at_sites(least, sites), -largest_at_sites(-most, sites)
    return Frame(np.array([least, most]), strut, job.shell.largest_opening)


def _around(part: Part, name: str, strut: float, reach: float) -> Floats:
    """(n,): the depth in a solid patch that holds the region and is no narrower than a strut."""
    solved, members, drawn = part.solved.mesh, part.solved.members(name), part.solved.over(part)
    exact = depths_in(solved, members, reach)
    depths = exact[: len(part.mesh.vertices)] + max(SPARE * strut - exact.max(), MARGIN * strut)
    # A coarse mesh may still lose some of it between the vertices.
    lost = np.isin(np.arange(len(exact)), members) & (drawn.extend(depths) < MARGIN * strut / 2)
    depths = np.where(exact[: len(depths)] > -reach, depths, -np.inf)
    return np.where(drawn.pull_back(1.0 * lost) > 0, np.maximum(depths, MARGIN * strut), depths)


def _near(depths: Floats, reach: float) -> Floats:
    """Far outside, a region bounds nothing."""
    return np.where(depths > -reach, depths, -np.inf)


def _solid_regions(job: Job, part: Part) -> list[str]:
    """Those that are pinned, loaded, or measured by a goal."""
    items = [each for each in (*job.pins, *job.loads) if not each.acts_on_what_is_there]
    keys = ("region", "other_region")
    acted, measured = (
        {getattr(each, key) for each in group for key in keys if hasattr(each, key)}
        for group in (items, job.goals)
    )
    total, acted = len(part.solved.mesh.vertices), acted | {each.region for each in job.travels}
    partial = {name for name in acted if len(part.solved.members(name)) < total}
    return sorted(partial | measured)


def _rims(job: Job, part: Part, sites: Ints | None, reach: float) -> Floats:
    """(n,): how deep each vertex lies in a rim."""
    assert job.shell is not None
    mesh, stripes, rim = part.mesh, job.stripes, open_rim(part.mesh, sites)
    usual = min(stripes.band_share, WIDEST_RIM) * (stripes.spacing or 0)
    widths = np.full(len(rim), usual if job.shell.rim is None else job.shell.rim)
    for each in job.constraints:
        if each.kind == "rim":
            widths[np.isin(rim, part.region(each.region)).all(axis=1)] = each.width
    if widths.max(initial=0) > mesh.size:
        raise InputError(
            f"shell.rim: {widths.max():g} m is wider than the whole part. A bare number is in "
            'metres: write "2 mm".'
        )
    depths = np.full(len(mesh.vertices), -np.inf)
    for width in np.unique(widths[widths > 0]):
        apart = distances(mesh, mesh.find_edges(rim[widths == width]), rim[:0, 0], width + reach)
        depths = np.maximum(depths, np.where(apart < width + reach, width - apart, -np.inf))
    return depths
