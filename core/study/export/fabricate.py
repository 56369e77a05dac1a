"""From a job to what is made of it: solids or a flat pattern, with the check before printing."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...fabrication.bed.overhangs import Overhangs
from ...fabrication.bed.stance import Stance, stance
from ...fabrication.casting import cast, oversized, raised_on_mould
from ...fabrication.flat.pattern import FlatPattern, flat_pattern
from ...fabrication.flat.seams import marked_seam
from ...fabrication.follow_original import TOLERANCE
from ...fabrication.interlock.linking import interlock
from ...fabrication.openwork import opening_count, opening_radii
from ...fabrication.precision import GAP, rounding
from ...fabrication.print_check import Check, check
from ...fabrication.solids import Wall, outside, ribbed_solid, solids, volume
from ...fabrication.struts import strut_solid, with_smooth_sides
from ...fabrication.tiles import repeat
from ...fabrication.writers.three_mf import Stop
from ...job.export_options import ExportOptions
from ...job.job import Job
from ...job.kinds.loads import Tile
from ...job.kinds.pins import Periodic
from ...job.settings import USUAL_NOZZLE, Shell
from ...numerics.arrays import Bools, Floats, Ints, norm, unit
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ...surface.topology import open_along
from ..laminate.bands import printed_model
from ..model import studying
from ..part.part import Part
from ..part.prepare import as_printed, load_original
from ..part.sizes import check_detail
from ..result import Result
from ..verdict.layers import layer_strengths
from .bed_words import AS_MODELLED, stance_notes, way_text
from .interlocking import check_interlock, interlock_remarks
from .one_extruder import check_one_extruder, for_one_extruder
from .printed_wall import printed_wall
from .stretch_marks import stretch_marks

_NOMINAL_HEIGHT = 1e-3  # of the stripes in a drawing whose job gives none; nothing is weighed
_SANDWICH = (
    "A fabric that is laid in at the pause has stripes on both sides, and curls less than "
    "simulated. Stretch it on the bed, and export without one_extruder."
)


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
    notes: tuple[str, ...] = ()
    interlocked: float | None = None  # the share of the interfaces' length
    stop: Stop | None = None  # of a printer with one extruder
    marks: dict[str, Floats] = field(default_factory=dict)  # to stretch a fabric by
    open: bool = False  # whether it is openwork
    stance: Stance | None = None  # along `shell.up`; the solids are still in the job's frame

    @cached_property
    def outside(self) -> Mesh:
        """The surface of the whole print."""
        return self.solids["stiff"] if self.open else outside(self.wall)


def fabricate(job: Job, options: ExportOptions) -> Fabrication:
    with studying(job):
        job = as_printed(job)
    shell = job.shell
    for key in ("interlock", "overlap", "one_extruder") if job.open else ():
        if getattr(options, key) and not (key == "one_extruder" and options.stripes_only):
            raise InputError(f"{key}: openwork is one solid of one material. Leave it out.")
    if shell and options.interlock:
        check_interlock(shell.built)
    if shell and options.one_extruder:
        check_one_extruder(shell.built, options)
    with studying(job):
        model = printed_model(job)
        part = model.part
        part.check_solid()
        check_detail("nozzle", options.nozzle * (options.nozzle < USUAL_NOZZLE), part.mesh)
        _check_construction(shell, part, options)
        design = model.result(model.pattern)
    heights = options.height or (shell and shell.height) or part.thickness
    height = np.broadcast_to(heights, len(part.mesh.vertices))
    mesh, source = _repeated(job, design, options.repeat)
    warnings, shift, pattern = list(design.warnings), np.zeros(3), None
    apart = options.flat or options.overlap or options.interlock or options.one_extruder
    if options.flat:
        pattern = flat_pattern(mesh, _seams(part, options.seams, mesh, source), options.allowance)
        warnings += pattern.warnings
        base, source = pattern.mesh.vertices, source[pattern.source]
        rise = np.outer(height[source] if height.any() else _NOMINAL_HEIGHT, [0, 0, 1])
        wall = Wall(pattern.mesh, design.level_set[source], np.array([base, base + rise]), False)
    else:
        if rounding(mesh.vertices) > GAP and norm(mesh.centroid) > mesh.size:
            shift = -mesh.centroid
            warnings.append("The part lies too far out for single precision, and was centred.")
        mesh, opened = open_along(Mesh(mesh.vertices + shift, mesh.triangles))
        assert shell is not None
        original = load_original(job, part)
        placed = mesh, source[opened], shift
        wall, notes = printed_wall(shell, part, original, design, *placed, whole=not apart)
        warnings += notes

    joined = shell is not None and shell.ribbed and not apart
    if job.open:
        smooth = with_smooth_sides(wall, options.nozzle)
        wall = smooth if wall.mould is None or oversized(smooth) else wall
        made = cast(wall, lambda each: {"stiff": strut_solid(each, options.nozzle)})
    elif wall.mould and wall.overlaid:
        made = raised_on_mould(wall, joined)
    elif joined:
        made = {"stiff": ribbed_solid(wall)}
    else:
        made = cast(wall, solids) if height.any() else {}
    volumes = {role: volume(solid) for role, solid in made.items()}
    marks, remarks = stretch_marks(job, mesh, pattern) if pattern else ({}, [])
    stop = None
    up = unit(np.array((shell and shell.up) or (0, 0, 1), dtype=float))
    lock = interlock(wall, options.nozzle, options.layer, up) if options.interlock else None
    if lock:
        made, plain = lock.solids, volumes
        volumes = {role: volume(solid) for role, solid in made.items()}
        doubts, remark = interlock_remarks(lock, wall, plain, volumes)
        warnings += doubts
        remarks.append(remark)
    masses = {role: v * shell.material(role).density for role, v in volumes.items() if shell}
    if options.flat and not (wall.level_set > 0).any():
        raise InputError("stripes: the pattern has no stiff material, so there is nothing to make.")
    if wall.soft and len(made) == 1 and not joined:
        warnings.append(f"The pattern is {next(iter(made))} all over, so there is one solid only.")
    if options.overlap:
        made = solids(wall, options.overlap)
    if options.one_extruder:
        made, stop, doubts, remark = for_one_extruder(wall, made, options)
        warnings += doubts + [_SANDWICH] * bool(marks)
        remarks.append(remark)
    found = check(wall, options.nozzle, job.shapes_bands)
    faults = _faults(found, wall.mesh, options.nozzle, job.open)
    if job.open:
        remarks.append(_about_openings(Mesh(design.vertices, design.triangles), design.level_set))
    warnings += faults.values()
    made = {} if options.drawing else made
    done = Fabrication(
        *(wall, made, pattern, found, faults, volumes, masses, tuple(warnings), shift),
        *(tuple(remarks), lock.share if lock else None, stop, marks, job.open),
    )
    return done if shell is None or options.flat else _with_stance(done, job, up, options.layer)


def _with_stance(made: Fabrication, job: Job, up: Floats, layer: float) -> Fabrication:
    mesh, (bottom, top, *_) = made.wall.mesh, made.wall.surfaces
    if not (job.shell and job.shell.up):
        level = np.ptp(mesh.vertices[:, 2]) < 1e-3 * mesh.size
        matters = job.loads and np.isfinite(layer_strengths(job)).any() and not (level or made.stop)
        return replace(made, notes=(*made.notes, AS_MODELLED)) if matters else made
    if made.stop and unit((top - bottom).sum(axis=0)) @ up < 0.999:
        raise InputError(
            "one_extruder: the sheet must lie on the bed with its stripes on top, and shell.up "
            "says otherwise. Change or remove that direction, or use two extruders."
        )
    laid = stance(Overhangs(made.outside), up, layer)
    note = " ".join([f"It is built with {way_text(up)} up.", *stance_notes(laid)])
    return replace(made, stance=laid, notes=(*made.notes, note))


def _check_construction(shell: Shell | None, part: Part, options: ExportOptions) -> None:
    if shell is None:
        if not options.drawing and not (options.stripes_only and options.height):
            raise InputError("shell: solids need this table. Add thickness, soft and stiff.")
    elif shell.built.waved and (options.flat or options.overlap):
        raise InputError(
            "shell.construction: waves are one wall of one material, with no stripes to lay flat "
            "or to overlap. Export it whole, as 3mf or stl."
        )
    elif shell.built.on_sheet and options.overlap >= 0.9 * np.min(part.thickness):
        raise InputError(
            f"overlap: the stripes would sink through the sheet. Keep it below "
            f"{900 * np.min(part.thickness):g} mm."
        )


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


def _seams(part: Part, names: tuple[str, ...], mesh: Mesh, source: Ints) -> Bools:
    seams = np.zeros(len(mesh.edges), dtype=bool)
    for name in names:
        try:
            seams |= marked_seam(mesh, np.isin(source, part.region(name)))
        except InputError as error:
            raise InputError(f'seams: "{name}": {error}') from None
    return seams


def _about_openings(mesh: Mesh, level_set: Floats) -> str:
    count, largest = opening_count(mesh, level_set), 2000 * opening_radii(mesh, level_set).max()
    return f"Openings: {count:,}. The largest lets a ball of about {largest:.2g} mm through."


def _faults(found: Check, mesh: Mesh, nozzle: float, open: bool) -> dict[str, str]:
    def share(faces: Bools) -> str:
        return f"{float(f'{100 * mesh.areas[faces].sum() / mesh.areas.sum():.2g}'):g}% of the part"

    def place(faces: Bools) -> str:
        return f"{share(faces)}, {place_text(mesh.vertices[mesh.triangles[faces].ravel()])}"

    faults = {}
    if found.narrowest is not None:
        faults["narrow"] = (
            f"{'Struts or openings' if open else 'Bands'} are narrower than the "
            f"{1000 * nozzle:g} mm nozzle on {share(found.narrow)}, "
            f"down to {1000 * found.narrowest:.2g} mm. Widen the spacing, or use a finer nozzle."
        )
    if found.island_count:
        faults["islands"] = (
            f"Loose islands: {found.island_count}. They may come off: shift the stripes, or join "
            "or remove the loose pieces."
        )
    if found.crossing.any():
        faults["crossing"] = (
            f"The wall crosses itself on {place(found.crossing)}. Make it thinner, or smooth the "
            "surface there."
        )
    if found.astray.any():
        faults["astray"] = (
            f"The print is over {1000 * TOLERANCE:g} mm off the original shape on "
            f"{place(found.astray)}. No wall fits its details there: smooth them, or accept it."
        )
    return faults
