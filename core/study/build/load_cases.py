"""From a job's pins and loads to the shell's load cases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...errors import InputError
from ...job.job import Job
from ...job.kinds import pins
from ...numerics.arrays import Bools, Floats, Ints
from ...shell.loads.base import Load
from ...shell.solve import reactions
from ...shell.solve.equilibrium import Equilibrium
from ...shell.solve.symmetry import mirrored_by, with_mirror_images
from ...shell.solve.system import Case
from ...shell.supports.base import axis_mask
from ...shell.supports.grip import Grip
from ...shell.supports.periodic import Periodic, Seam, opposite_edges
from ...shell.supports.pin import Pin
from ...shell.wall.patch import vertex_shares
from ...surface.periodic import sites
from ..part.part import Part


@dataclass(frozen=True, eq=False)
class Gauge:
    """Reads the force and moment of one pin or load, the moment about its region's centre."""

    forces: Callable[[Equilibrium], Floats]
    shares: Floats

    def __call__(self, equilibrium: Equilibrium) -> Floats:
        points = (equilibrium.body.rest + equilibrium.shape)[: len(self.shares), :3]
        return reactions.resultant(equilibrium, self.forces(equilibrium), self.shares @ points)


@dataclass(frozen=True, eq=False)
class LoadCase:
    name: str
    case: Case
    gauges: list[Gauge | None]  # for the job's pins, then its loads; None if not in the case
    pushes: Sequence[Load]  # the loads of a given size
    driven: bool  # by a given movement, or a prestretch

    @property
    def pushed(self) -> bool:
        return bool(self.pushes)

    @property
    def label(self) -> str:
        """What a message about it begins with."""
        return f'In the case "{self.name}": ' if self.name else ""

    def read(self, equilibrium: Equilibrium) -> Floats:
        return np.array([gauge(equilibrium) if gauge else np.zeros(6) for gauge in self.gauges])


def build_cases(job: Job, part: Part) -> list[LoadCase]:
    if job.tile:
        level = np.ptp(part.mesh.vertices[:, 2]) < 1e-6 * part.mesh.size
        cases = zip(job.cases, job.tile.build(part, level and not job.built.raised), strict=True)
        return [LoadCase(name, case, [None], (), True) for name, case in cases]
    flipped = job.shell and job.shell.flipped  # then `build_shell` turns the mesh over
    loads = [load.turned_over() if flipped else load for load in job.loads]
    built = []
    for group, items in (("pins", job.pins), ("loads", loads)):
        for index, item in enumerate(items):
            try:
                built.append((item, item.build(part)))
            except InputError as error:
                raise InputError(f"{group}[{index}]: {error}", error.vertices) from None
    return [_case(name, built, part) for name in job.cases]


def mirror_planes(job: Job, part: Part) -> Bools:
    """(n, 3): where the part ends on a plane of symmetry, in any case."""
    clamps = (pin for pin in job.pins if isinstance(pin, pins.Clamp))
    return mirrored_by((p.build(part) for p in clamps if len(part.members(p.region))), part.mesh)


def periodic_sites(job: Job, part: Part) -> Ints | None:
    """Which vertices the stripes must treat as one, if the part is a tile."""
    axes = sorted({pin.repeats_along for pin in job.pins} - {""})
    seams = [opposite_edges(axis, part.mesh) for axis in ("xy" if job.tile else axes)]
    return sites(len(part.mesh.vertices), seams) if seams else None


def _case(name: str, built: list[tuple[Any, Any]], part: Part) -> LoadCase:
    mesh, width = part.mesh, float(np.mean(part.thickness))
    supports: list[Any] = []
    acting: list[Any] = []
    pushes: list[Load] = []
    seams: dict[str, tuple[Seam, str]] = {}
    gauges: list[Gauge | None] = []
    chosen = [made if item.case in (None, name) else None for item, made in built]
    for (item, _), made in zip(built, with_mirror_images(chosen, mesh), strict=True):
        if made is None:
            gauges.append(None)
            continue
        vertices = getattr(made, "vertices", np.arange(len(mesh.vertices)))
        if isinstance(made, Seam):
            if item.along in seams:
                raise InputError(f"pins: two periodic pins act along {item.along}. Remove one.")
            seams[item.along], vertices = (made, item.axes), made.images
            forces = partial(reactions.seam_forces, seam=made)
        elif isinstance(made, Pin | Grip):
            forces = partial(reactions.support_forces, support=len(supports))
            supports.append(made)
        else:
            forces = partial(reactions.load_forces, load=len(acting))
            acting.append(made)
            pushes += [made] * item.pushes
        gauges.append(Gauge(forces, vertex_shares(mesh, vertices, width)))
    if seams:
        free = ~np.concatenate([axis_mask(axes) for _, axes in seams.values()])
        unknowns = np.eye(len(free))[:, free].reshape(len(seams), 3, int(free.sum()))
        supports.append(Periodic([seam for seam, _ in seams.values()], unknowns))
    items = [item for item, _ in built if item.case in (None, name)]
    driven = any(item.moves for item in items)
    if not (pushes or driven or any(item.touches for item in items)):
        where = f' in the case "{name}"' if name else ""
        raise InputError(f"loads: nothing loads the part{where}. Add a load, or let a pin move.")
    return LoadCase(name, Case(supports, acting), gauges, pushes, driven or not pushes)
