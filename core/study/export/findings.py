"""The check before printing as marks to look at."""

from dataclasses import dataclass

import numpy as np

from ...fabrication.print_check import FAULTS
from ...fabrication.solids import extrude
from ...job.export_options import ExportOptions
from ...job.job import Job
from ...numerics.arrays import Floats, Ints
from ...surface.mesh import Mesh
from .fabricate import fabricate
from .mending import remedies

_PROUD = 0.1  # of the wall's thickness: how far each kind of mark stands above the one before


@dataclass(frozen=True, eq=False)
class Findings:
    marks: Mesh
    kinds: Ints  # of each triangle: its fault's place in FAULTS
    shift: Floats  # (3,) that was added to the marks
    masses: dict[str, float]
    faults: dict[str, str]
    mendable: tuple[str, ...]  # those for which there is something to try


def findings(job: Job, options: ExportOptions) -> Findings:
    made = fabricate(job, options)
    lower, upper = made.wall.surfaces[[0, -1]]
    points, faces, kinds = np.zeros((0, 3)), np.zeros((0, 3), dtype=int), []
    for kind, fault in enumerate(FAULTS):
        proud = (kind + 1) * _PROUD * (upper - lower)
        marked = made.wall.mesh.triangles[getattr(made.check, fault)]
        slab = extrude(marked, lower - proud, upper + proud)
        faces = np.vstack([faces, slab.triangles + len(points)])
        points = np.vstack([points, slab.vertices])
        kinds += [kind] * len(slab.triangles)
    hopeless = {"islands"} if made.wall.mesh.parts.max() else set()  # the mesh is in pieces
    mendable = [f for f in made.faults if f not in hopeless and any(remedies(job, options, f))]
    marks = Mesh(points, faces)
    return Findings(marks, np.array(kinds, int), made.shift, made.masses, made.faults, (*mendable,))
