"""Warnings about a part that the laminate describes poorly."""

import numpy as np

from ...job.job import Job
from ...surface.mesh import Mesh
from ..part.prepare import FEWEST_STRIPES
from ..result import Result

LARGEST_STRAIN = 0.2  # up to which a period's stresses are those of small strain
RIBS_STRAIN = 0.01  # beyond which ribs have unfolded enough to stiffen
_REMEDY = 'Check it with verify, or set simulation.model to "stripes".'


def laminate_doubts(job: Job, mesh: Mesh, result: Result) -> list[str]:
    shell, found = job.shell, []
    assert shell is not None and job.stripes.spacing is not None
    ribs, stripes = shell.built.waved, np.sqrt(mesh.areas.sum()) / job.stripes.spacing
    if stripes < FEWEST_STRIPES and not job.tile:
        found.append(f"about {stripes:.0f} stripes cross the part, so where each lies matters")
    if any(each.fibre_young for each in shell.materials.values()):
        found.append("it takes fibres to be stiffer than they are where they cross the stripes")
    if ribs and job.touches:
        found.append("it lets obstacles touch the plain wall, and not the ribs")
    strain = result.strain.max(initial=0)
    if ribs and strain > RIBS_STRAIN:
        found.append("it does not follow ribs that are pulled flat")
    elif strain > LARGEST_STRAIN:
        found.append(f"its stresses are rough at a stretch of {strain:.0%}")
        found += ["so is its stiffness across raised stripes"] * shell.built.on_sheet
    return [f"The laminate may be far off here: {'; '.join(found)}. {_REMEDY}"] if found else []
