"""The check before printing as marks to look at, and the settings that mend its faults."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...fabrication.print_check import FAULTS
from ...fabrication.solids import extrude
from ...job.export_options import ExportOptions
from ...job.job import Job
from ...numerics.arrays import Floats, Ints
from ...surface.mesh import Mesh
from .fabricate import fabricate

_PROUD = 0.1  # of the wall's thickness: how far each kind of mark stands above the one before
_ROOM = 1.5  # nozzles, for the bands of a widened spacing
_THINNER = (0.8, 0.6, 0.45, 0.3, 0.2)


@dataclass(frozen=True, eq=False)
class Findings:
    marks: Mesh
    kinds: Ints  # of each triangle: its fault's place in FAULTS
    shift: Floats  # (3,) that was added to the marks
    masses: dict[str, float]
    faults: dict[str, str]
    mendable: tuple[str, ...]  # those for which there is something to try


@dataclass(frozen=True)
class Mend:
    nozzle: float | None = None
    spacing: float | None = None
    thinner: float = 1.0  # times the wall's thickness, and an overlay's height

    def of(self, job: Job) -> Job:
        stripes, shell = job.stripes, job.shell
        if self.spacing:
            stripes = replace(stripes, spacing=self.spacing, phase=None)
        if shell and self.thinner != 1:
            height = shell.height and self.thinner * shell.height
            shell = replace(shell, thickness=self.thinner * np.array(shell.thickness)[()])
            shell = replace(shell, height=height)
        nozzle = self.nozzle or stripes.nozzle
        return replace(job, stripes=replace(stripes, nozzle=nozzle), shell=shell)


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
    mendable = [f for f in made.faults if f not in hopeless and any(_tried(job, options, f))]
    marks = Mesh(points, faces)
    return Findings(marks, np.array(kinds, int), made.shift, made.masses, made.faults, (*mendable,))


def find_mend(job: Job, options: ExportOptions, fault: str) -> Mend:
    """The mildest after which the check no longer finds the fault."""
    for mend in _tried(job, options, fault):
        if fault not in fabricate(mend.of(job), options).faults:
            return mend
    raise InputError(
        f"No setting takes away the {FAULTS[fault][0].lower()}, so nothing was changed. "
        "Change the part's shape at the marks."
    )


def _tried(job: Job, options: ExportOptions, fault: str) -> Iterator[Mend]:
    stripes, shell, nozzle = job.stripes, job.shell, options.nozzle
    if shell is None:
        return
    if fault == "crossing" and not isinstance(shell.thickness, str):
        thick = np.min(shell.thickness)
        yield from (Mend(thinner=times) for times in _THINNER if times * thick >= nozzle)
    elif fault in ("narrow", "islands") and shell.construction != "ribs":
        share = min(stripes.band_share, 1 - stripes.band_share)
        band = (stripes.spacing or np.inf) * share
        if band >= nozzle and (stripes.nozzle or 0) < nozzle:
            yield Mend(nozzle)
        if band < _ROOM * nozzle:
            yield Mend(nozzle, float(f"{_ROOM * nozzle / share:.2g}"))
