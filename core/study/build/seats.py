"""From a job to its seats: the faces that touch other things, and so stay as they were modelled."""

import numpy as np

from ...job.job import Job
from ...job.settings import NOTHING
from ...numerics.arrays import Floats, Ints
from ...surface.depths import depths_in, distances
from ...surface.holes import holes
from ...surface.periodic import largest_at_sites
from ..part.part import Part

MARGINS = 1.5e-3, 4e-3  # the least and the most round a hole; a screw's head is twice its width


def seat_depths(job: Job, part: Part, sites: Ints | None) -> Floats | None:
    """(n,): how deep each vertex lies in a seat; negative outside. None if there is no seat."""
    mesh, margin, count = part.mesh, job.margin, len(part.mesh.vertices)
    reach = (job.stripes.spacing or 0) + 4 * float(np.median(mesh.edge_lengths))

    def within(name: str, around: float) -> Floats:
        cut = part.with_region(name)
        return depths_in(cut.mesh, cut.region(name), reach + abs(around))[:count] + around

    raised = job.shell is not None and job.shell.height is not None
    found = [within(c.region, 0.0) for c in job.constraints if c.kind == "smooth" and raised]
    if margin != NOTHING:
        found += [within(name, _round_pins(job)) for name in _pinned_faces(job, part)]
        for edges, radius in holes(mesh):
            width = margin if isinstance(margin, float) else float(np.clip(radius, *MARGINS))
            found.append(width - distances(mesh, edges, edges[:0], reach + width))
    if not found:
        return None
    depths = largest_at_sites(np.max(found, axis=0), sites)
    return np.where(depths > -0.99 * reach, depths, -np.inf)


def _round_pins(job: Job) -> float:
    """How far a seat reaches beyond a pinned face. A negative distance lets ribs run onto the pin.

    The simulation would hold the end of a rib that touches a pin, but a real pin does not. So a rib
    ends clear of the pin, unless the skin has not been sized to bear that.
    """
    assert job.shell is not None
    if not job.shell.ribbed:
        return 0.0
    if not job.sized:
        return -(job.shell.height or 0.0)
    return max(job.margin, MARGINS[0]) if isinstance(job.margin, float) else MARGINS[0]


def _pinned_faces(job: Job, part: Part) -> list[str]:
    held = {getattr(pin, "region", "") for pin in job.pins if pin.holds_region}
    whole = part.mesh.areas.sum()
    return sorted(
        name for name in held if name in job.regions and 0 < part.size_of(name)[0] < 0.99 * whole
    )
