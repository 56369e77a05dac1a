"""Loading, cleaning and refining a job's mesh."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...job.job import NARROWEST_SHARE, Job
from ...job.kinds import Load
from ...job.mesh_table import MeshSource, Shape
from ...job.schema import kinds_of
from ...job.settings import Shell
from ...numerics.arrays import Floats, Ints
from ...surface.limits import MAX_SIMULATED_VERTICES, check_triangle_count, check_vertex_count
from ...surface.mesh import Mesh
from ...surface.refine.bisect import refine_to, subdivide
from ...surface.repair.cleanup import clean
from ...surface.unoriented import UnorientedMesh
from ..solid.given import GivenSolid
from .cut_regions import mark
from .lineage import Lineage
from .part import Part, RegionUse, stripes_across
from .sizes import MOST_STRIPES, check_sizes, check_stripe_count, height_doubts
from .walls import check_thickness, solid_of

LONGEST_EDGE = 1 / 4  # of the spacing, after automatic refinement
SHAPE_EDGE = 1 / 8  # of the spacing, in a built-in shape
DIAGONAL = 1.43  # a shape's longest edge, over its usual one
BAND_EDGE = 0.9  # of the narrowest band, where stripes cross or are trimmed
MOST_FOR_BANDS = 30_000  # vertices, so that `verify` can still halve every edge
COARSEST_EDGE = 0.45  # of the spacing; beyond it, bands break up
FEWEST_STRIPES = 10  # across the part; fewer make a poor laminate
LAMINATE_STRIPES = 4  # a laminate is meshed as if so many crossed a square of the part's area
EDITED_STRIPES = 56  # as many as an editor's even mesh resolves with the most vertices
SHAPED_STRIPES = 25  # as many as it resolves with about MOST_FOR_BANDS
THINNEST = 1e-5  # of the part's size; below it, millimetres were probably taken for metres
HINGE_LINE = 0.02  # of the part's size


def as_printed(job: Job) -> Job:
    """The job of the flat print, if the mesh is a form to be taken; or else this one."""
    if not job.to_flatten:
        return job
    from .flat_print import flat_print_of  # which loads the solvers

    return flat_print_of(job)


def prepare_part(job: Job, extra: int = 0) -> Part:
    """Load, clean and refine the job's mesh, then subdivide it `extra` times more."""
    job = as_printed(job)
    source, model, spacing = job.mesh, job.simulation.model, job.stripes.spacing
    loaded = None if isinstance(source, Shape) else source.load()
    if loaded:
        check_vertex_count(len(loaded.vertices))
    if model == "stripes" or job.stripes.level_set is not None or job.shapes_bands or job.plain:
        return _prepared(job, loaded, extra, None)
    assert spacing is not None
    across = stripes_across(loaded or load_source(source, 1e9), spacing)
    fit = across * spacing / LAMINATE_STRIPES
    if not loaded and has_arrays(job.to_dict()):  # which count on the shape's usual vertices
        fit = spacing
    if model == "laminate" and follows_stripes(source):
        check_stripe_count(across)
    if model == "auto":
        if not FEWEST_STRIPES <= across <= MOST_STRIPES:
            return _prepared(job, loaded, extra, None)
        # No mesh has fewer vertices than this, even if it is a solid's mid-surface.
        if not follows_stripes(source) or (across / LONGEST_EDGE) ** 2 / 2 < MAX_SIMULATED_VERTICES:
            part = _prepared(job, loaded, extra, None)
            if part.across < FEWEST_STRIPES or resolves(part.mesh, spacing):
                return part
    return _prepared(job, loaded, extra, fit)


def editor_spacing(
    area: float, spacing: float, model: str, shaped: bool, strut: float = 1
) -> float:
    """The spacing that an editor meshes for, at six edges each: a wider one for a laminate, and a
    narrower one for bands that are `shaped`, while the vertices stay few. The `strut` of openwork,
    as a share of the spacing, must be held however many that takes."""
    across = np.sqrt(area) / spacing
    if shaped:
        coarsest = min(BAND_EDGE * strut / LONGEST_EDGE, 1)
        return spacing * float(np.clip(across / SHAPED_STRIPES, 0.7 * coarsest, coarsest))
    laminate = model == "laminate" or (model == "auto" and EDITED_STRIPES < across <= MOST_STRIPES)
    return spacing * max(across / (2 * LAMINATE_STRIPES), 1) if laminate else spacing


def follows_stripes(source: MeshSource) -> bool:
    """Whether the mesh is made as fine as its stripes need."""
    if isinstance(source, Shape):
        return not (source.edge or getattr(source, "cells", None))
    return source.refine == "auto"


def resolves(mesh: Mesh, spacing: float) -> bool:
    """Whether the mesh is fine enough to simulate each band, on most of the part."""
    coarse = mesh.edge_lengths[mesh.triangle_edges].max(axis=1) > COARSEST_EDGE * spacing
    return len(mesh.vertices) <= MAX_SIMULATED_VERTICES and (
        mesh.areas[coarse].sum() < mesh.areas.sum() / 2
    )


def _prepared(job: Job, loaded: Mesh | None, extra: int, fit: float | None) -> Part:
    """For a laminate, the mesh is made as for stripes of the spacing `fit`."""
    source, spacing, laminate = job.mesh, job.stripes.spacing, fit is not None
    fit = fit or spacing
    check_sizes(job, loaded or load_source(source, 1e9))
    given = loaded or _built(job, fit)
    check_vertex_count(len(given.vertices))
    check_triangle_count(len(given.triangles))
    cleaned = clean(given, allow_one_sided=True)
    solid, notes = solid_of(cleaned, source, job.shell, replace(job.stripes, spacing=fit))
    lineage = Lineage(cleaned, solid, solid.middle.mesh if solid else cleaned.mesh)
    if isinstance(source.refine, int):
        lineage.advance(*subdivide(lineage.mesh, source.refine))
    elif fit and job.stripes.level_set is None and not isinstance(source, Shape):
        lineage.advance(*refine_to(lineage.mesh, LONGEST_EDGE * fit))
    if source.refine == "auto" and job.shapes_bands and job.stripes.level_set is None:
        lineage.advance(*_holding_bands(lineage.mesh, job))
    use = _region_use(job, lineage)
    for name, region in job.regions.items() if solid else ():
        mark(lineage, name, region, use.narrowest.get(name, 0.0))
    lineage.advance(*subdivide(lineage.mesh, extra))
    mesh = lineage.mesh
    if len(cleaned.one_sided):
        mesh = UnorientedMesh(mesh.vertices, mesh.triangles)
    thickness, doubts = _thickness(job.shell, lineage)
    shift = _shift(job.shell, lineage)

    warnings = [*getattr(given, "warnings", ()), *cleaned.warnings, *notes, *doubts]
    warnings += height_doubts(job, mesh)
    if cleaned.repairs:
        warnings.append(f"The mesh was repaired ({'; '.join(cleaned.repairs)}).")
    if spacing and spacing > 2 * mesh.size:
        warnings.append(
            f"The spacing, {spacing:g} m, is far wider than the whole part, {mesh.size:.3g} m. "
            "Is a unit wrong?"
        )
    if job.shell and np.min(thickness) < THINNEST * mesh.size:
        warnings.append(
            f"The wall, {np.min(thickness):g} m, is very thin for a part {mesh.size:.3g} m "
            "across. Is a unit wrong?"
        )
    if laminate and len(cleaned.one_sided):  # which can have stripes, but no laminate
        return _prepared(job, loaded, extra, None)
    laid = job.stripes.level_set is None and not laminate
    part = Part(
        mesh, tuple(warnings), thickness, shift, given, spacing, laminate, laid, use, lineage
    )
    # A solid without details has just been compared with its wall.
    original = solid.middle.solid if solid and solid.middle.usual else source.original
    if job.shell is None or original is None or isinstance(original, Shape):
        return part
    return replace(part, original=GivenSolid(original, mesh, thickness))


def _built(job: Job, spacing: float | None) -> Mesh:
    """Mesh a built-in shape. For many bands it gets no more vertices than a file's mesh would."""
    source, laid = job.mesh, job.shapes_bands and job.stripes.level_set is None
    # Arrays count on the shape's usual vertices.
    if spacing and laid and source.refine == "auto" and not has_arrays(job.to_dict()):
        edge = np.sqrt(load_source(source, 1e9).areas.sum() / MOST_FOR_BANDS)
        spacing = max(spacing, min(edge, _coarsest(job) / DIAGONAL) / SHAPE_EDGE)
    return load_source(source, spacing)


def _coarsest(job: Job) -> float:
    """The longest edge that bands allow. A strut that is not trimmed must not break."""
    assert job.stripes.spacing is not None
    strut = job.stripes.band_share if job.open and not job.optimizer.trim else 1
    return min(LONGEST_EDGE, BAND_EDGE * strut) * job.stripes.spacing


def _holding_bands(mesh: Mesh, job: Job) -> tuple[Mesh, list[Ints]]:
    """Refine the mesh for the narrowest band, as far as the limit on vertices allows."""
    assert job.stripes.spacing is not None
    coarsest = _coarsest(job)
    # Trimming can keep to wider bands than it may, but a net's follow from its share.
    free = job.optimizer.trim and not (job.shell and job.shell.largest_opening)
    band = max(job.narrowest_band, NARROWEST_SHARE * job.stripes.spacing * free)
    longest = max(BAND_EDGE * band, np.sqrt(mesh.areas.sum() / MOST_FOR_BANDS))
    while True:
        finer, parents = refine_to(mesh, min(longest, coarsest))
        if longest >= coarsest or not parents or len(finer.vertices) <= MOST_FOR_BANDS:
            return finer, parents
        longest *= 1.1


def has_arrays(value: object) -> bool:
    """Whether a job's document holds values for each vertex. An obstacle's mesh does not count."""
    if isinstance(value, dict):
        load = kinds_of(Load).get(value.get("kind", ""))
        return not (load and load.touches) and any(map(has_arrays, value.values()))
    return any(map(has_arrays, value)) if isinstance(value, list) else isinstance(value, np.ndarray)


def _region_use(job: Job, lineage: Lineage) -> RegionUse:
    items = (*job.pins, *job.loads, *job.goals, *job.travels)
    used = {getattr(item, key, None) for item in items for key in ("region", "other_region")}
    wall = job.shell.thickness if job.shell else 0.0
    if isinstance(wall, str):
        assert lineage.solid is not None
        wall = lineage.solid.middle.thickness
    # A hinge on a strip could not turn.
    line = max(float(np.median(wall)), HINGE_LINE * lineage.mesh.size)
    return RegionUse(
        job.regions,
        [name for name in job.regions if name in used],
        {getattr(pin, "region", ""): line for pin in job.pins if pin.needs_line},
        sorted({pin.repeats_along for pin in job.pins} - {""}),
    )


def _thickness(shell: Shell | None, lineage: Lineage) -> tuple[Floats | float, tuple[str, ...]]:
    """With the warnings about a solid's wall."""
    given = shell.thickness if shell else 0.0
    if isinstance(given, np.ndarray):
        given = lineage.carry(given, "shell.thickness")
    if lineage.solid is None:
        assert not isinstance(given, str)
        return given, ()
    middle = lineage.solid.middle
    measured = lineage.refined(middle.thickness)
    if shell and shell.grow not in ("both", 0):
        raise InputError("shell.grow: a solid's wall lies between its skins. Remove this key.")
    if isinstance(given, str):
        return measured, ()
    if shell and middle.usual and not isinstance(given, np.ndarray):  # its details stay
        given = given / middle.usual * measured
    doubts = check_thickness(given, measured, lineage.mesh) if shell else ()
    return given, doubts


def _shift(shell: Shell | None, lineage: Lineage) -> Floats | float:
    """Between vertices it is the distance that is linear, and not its share of the thickness."""
    if lineage.solid:
        middle = lineage.solid.middle
        if shell and shell.shift is not None:
            raise InputError("shell.shift: a solid's wall lies between its skins. Remove this key.")
        if middle.usual is None:
            return 0.0
        return lineage.refined(middle.shift * middle.thickness) / lineage.refined(middle.thickness)
    if shell is None or shell.shift is None:
        return 0.0
    shift = lineage.carry(shell.shift, "shell.shift")
    if not (isinstance(shell.thickness, np.ndarray) and lineage.splits):
        return shift
    distances = lineage.carry(shell.shift * shell.thickness, "shell.shift")
    return distances / lineage.carry(shell.thickness, "shell.thickness")


@contextmanager
def marking_the_input(job: Job) -> Iterator[None]:
    """Renumber an error's vertices, from the solved mesh to the mesh that the user has."""
    try:
        yield
    except InputError as error:
        if not error.vertices:
            raise
        if job.to_flatten:  # the flat print's vertices are not the user's
            raise InputError(str(error)) from None
        # An error of the clean-up has the input's numbers already, and is raised again here.
        part = prepare_part(job)
        part = part.solved if max(error.vertices) >= len(part.mesh.vertices) else part
        place = part.input_vertices(np.array(error.vertices))
        raise InputError(str(error), place) from None


def load_source(source: MeshSource, spacing: float | None) -> Mesh:
    if not isinstance(source, Shape):
        return source.load()
    edge = source.edge or SHAPE_EDGE * (spacing or 0)
    if not edge and not getattr(source, "cells", None):
        raise InputError("mesh.edge: without stripes.spacing, a shape needs this length. Add it.")
    return source.build(edge)


def load_original(job: Job, part: Part) -> Mesh | None:
    """The shape that the print is to follow, if it is not the solved mesh itself."""
    if job.mesh.original is None:
        return part.solid
    try:
        return clean(load_source(job.mesh.original, job.stripes.spacing)).mesh
    except InputError as error:  # its vertices mark nothing on the part
        raise InputError(f"mesh.original: {error}") from None
