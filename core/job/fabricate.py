"""From a job to what is made of it: solids or a flat pattern, with the check before printing."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, norm
from ..errors import InputError
from ..fabrication.check import Check, check
from ..fabrication.pattern import FlatPattern, flat_pattern
from ..fabrication.precision import GAP, rounding
from ..fabrication.seams import marked_seam
from ..fabrication.solids import Wall, solids, volume
from ..fabrication.tiles import repeat
from ..fabrication.topology import open_along
from ..shell import body
from ..shell.material import Solid
from ..shell.ribs import RibbedShell
from ..surface.mesh import Mesh
from .export_options import ExportOptions
from .job import Job, Shell
from .kinds.loads import Tile
from .kinds.pins import Periodic
from .part import marking_the_input, prepare_part
from .result import Result
from .run import stripes

_NOMINAL_HEIGHT = 1e-3  # of the stripes in a drawing whose job gives none; nothing is weighed


@dataclass(frozen=True, eq=False)
class Fabrication:
    wall: Wall
    solids: dict[str, Mesh]  # by material; none for a drawing
    pattern: FlatPattern | None
    check: Check
    faults: dict[str, str]  # a sentence for each that the check found; they are warnings too
    volumes: dict[str, float]  # m³, without the overlap
    masses: dict[str, float]  # kg
    warnings: tuple[str, ...]
    shift: Floats  # (3,) added to a part that lies too far out for single precision


def fabricate(job: Job, options: ExportOptions) -> Fabrication:
    shell = job.shell
    height = options.height or (shell and (shell.height or shell.thickness))
    _check_construction(shell, options)
    with marking_the_input(job):
        prepare_part(job).check_solid(job)
    design = stripes(job)
    mesh, source = _repeated(job, design, options.repeat)
    warnings, shift, pattern = list(design.warnings), np.zeros(3), None
    if options.flat:
        pattern = flat_pattern(mesh, _seams(job, options.seams, mesh, source), options.allowance)
        warnings += pattern.warnings
        base = pattern.mesh.vertices
        surfaces = np.array([base, base + np.array([0, 0, height or _NOMINAL_HEIGHT])])
        wall = Wall(pattern.mesh, design.level_set[source[pattern.source]], surfaces, soft=False)
    else:
        assert shell is not None
        if rounding(mesh.vertices) > GAP and norm(mesh.centroid) > mesh.size:
            shift = -mesh.centroid
            warnings.append("The part lies too far out for single precision, and was centred.")
        mesh, opened = open_along(Mesh(mesh.vertices + shift, mesh.triangles))
        wall = _wall(shell, design, mesh, source[opened])

    made = solids(wall) if height else {}
    volumes = {role: volume(solid) for role, solid in made.items()}
    masses = {role: v * getattr(shell, role).density for role, v in volumes.items() if shell}
    if options.flat and not (wall.level_set > 0).any():
        raise InputError("stripes: the pattern has no stiff material, so there is nothing to make.")
    if wall.soft and len(made) == 1:
        warnings.append(f"The pattern is {next(iter(made))} all over, so there is one solid only.")
    if options.overlap:
        made = solids(wall, options.overlap)
    found = check(wall, options.nozzle)
    faults = _faults(found, wall.mesh, options.nozzle)
    warnings += faults.values()
    made = {} if options.drawing else made
    return Fabrication(wall, made, pattern, found, faults, volumes, masses, tuple(warnings), shift)


def _check_construction(shell: Shell | None, options: ExportOptions) -> None:
    if shell is None:
        if not options.drawing and not (options.stripes_only and options.height):
            raise InputError("shell: solids need this table. Add thickness, soft and stiff.")
    elif shell.construction == "ribs" and (options.flat or options.overlap):
        raise InputError(
            "shell.construction: ribs are one wall of one material, with no stripes to lay flat "
            "or to overlap. Export it whole, as 3mf or stl."
        )
    elif shell.construction == "overlay" and options.overlap >= 0.9 * shell.thickness:
        raise InputError(
            f"overlap: the stripes would sink through the sheet. Keep it below "
            f"{900 * shell.thickness:g} mm."
        )


def _wall(shell: Shell, design: Result, mesh: Mesh, source: Ints) -> Wall:
    any_solid = Solid(shell.stiff.young, shell.stiff.poisson)  # the geometry does not depend on it
    plain = mesh, shell.thickness, any_solid, any_solid
    level_set, height, ribs = design.level_set[source], shell.height, shell.construction == "ribs"
    if ribs and height:
        rest = RibbedShell(*plain, height=height).cut(2 * design.offset[source] / height).rest
        mesh, level_set = Mesh(rest[:, :3], mesh.triangles), np.ones_like(level_set)
    else:
        rest = body.Shell(*plain).rest
    levels = [-1.0, 1.0]
    if shell.construction == "overlay" and height:
        levels.append(1 + 2 * height / shell.thickness)
    return Wall(mesh, level_set, rest[:, :3] + np.multiply.outer(levels, rest[:, 3:]), not ribs)


def _repeated(job: Job, design: Result, counts: tuple[int, ...]) -> tuple[Mesh, Ints]:
    """The tiles as one mesh, and the design's vertex that each of its vertices is."""
    mesh, source = Mesh(design.vertices, design.triangles), np.arange(len(design.vertices))
    axes = {"xyz".index(pin.along) for pin in job.pins if isinstance(pin, Periodic)}
    if any(isinstance(load, Tile) for load in job.loads):
        axes |= set(np.argsort(np.ptp(mesh.vertices, axis=0))[1:].tolist())
    if len(axes) < 2:
        counts = tuple(count for count in counts if count > 1)
    if len(counts) > len(axes):
        raise InputError(
            f"repeat: the part is periodic {'in one direction only' if axes else 'in no direction'}"
            ". Add a periodic pin for each direction to repeat in, or a tile load."
        )
    for axis, count in zip(sorted(axes), counts, strict=False):
        if count > 1:
            mesh, kept = repeat(mesh, design.level_set[source], axis, count)
            source = source[kept]
    return mesh, source


def _seams(job: Job, names: tuple[str, ...], mesh: Mesh, source: Ints) -> Bools:
    seams = np.zeros(len(mesh.edges), dtype=bool)
    part = prepare_part(job) if names else None
    for name in names:
        assert part is not None
        try:
            seams |= marked_seam(mesh, np.isin(source, part.region(name)))
        except InputError as error:
            raise InputError(f'seams: "{name}": {error}') from None
    return seams


def _faults(found: Check, mesh: Mesh, nozzle: float) -> dict[str, str]:
    def share(faces: Bools) -> str:
        return f"{100 * mesh.areas[faces].sum() / mesh.areas.sum():.2g}% of the part"

    faults = {}
    if found.narrowest is not None:
        faults["narrow"] = (
            f"Bands are narrower than the {1000 * nozzle:g} mm nozzle on {share(found.narrow)}, "
            f"down to {1000 * found.narrowest:.2g} mm. Widen the spacing, or use a finer nozzle."
        )
    if found.island_count:
        faults["islands"] = (
            f"Loose islands: {found.island_count}. They may come off: shift the stripes, or join "
            "or remove the loose pieces."
        )
    if found.crossing.any():
        faults["crossing"] = (
            f"The wall crosses itself on {share(found.crossing)}. Make it thinner, or smooth the "
            "surface there."
        )
    return faults
