"""From a job whose mesh is a form to be taken, to the job of its flat print."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ...errors import InputError
from ...fabrication.flat.outlines import outlines
from ...fabrication.flat.overlaps import overlaps
from ...fabrication.flat.shrinking import Shrinking, shrinking_flattening
from ...job.job import Job
from ...job.mesh_table import Shape
from ...numerics.arrays import Floats, scatter
from ...shell.element.prestretch import Stretch
from ...shell.laminate.at_ease import released_laminate
from ...shell.laminate.wall import Laminate
from ...surface.limits import UNITS, check_vertex_count
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ...surface.remesh.even import even_vertex_count, remesh
from ...surface.repair.cleanup import clean
from ...surface.rigid_fit import fitted_onto
from ...surface.shapes.primitives import plate
from ..build.shell import build_shell

VERTICES = 450
NARROWEST = 0.2  # of the spacing, unless the job says
MOST_MISFIT = 0.04  # as a root mean square; beyond it the sheet would crumple
LAYER, TALLEST = 2e-4, 0.5  # of a print, in metres; a stripe's height over the spacing
_SEAM = "Cut it into pieces along a seam, and make a flat print of each."

_known: WeakKeyDictionary[Job, Job] = WeakKeyDictionary()


def flat_print_of(job: Job) -> Job:
    if job not in _known:
        _known[job] = _flat_job(job)
    return _known[job]


def _flat_job(job: Job) -> Job:
    shell, spacing, options = job.shell, job.stripes.spacing, job.optimizer
    assert shell is not None and spacing is not None
    surface, warnings = _surface(job)
    narrowest = options.narrowest or max(NARROWEST * spacing, 1.2 * (job.stripes.nozzle or 0))
    if narrowest > 0.45 * spacing:
        raise InputError(
            f"stripes.spacing: bands of at least {1000 * narrowest:.3g} mm leave their width no "
            "room to vary. Widen the spacing, or lower optimizer.narrowest."
        )
    shares = np.linspace(narrowest / spacing + 0.02, 0.98 - narrowest / spacing, 8)
    height = shell.height or TALLEST * spacing / 2
    along, across, curls = _released(job, height, shares)
    found = shrinking_flattening(surface, along.mean(), across.min(), across.max())
    points, triangles = found.points - found.points.mean(), surface.triangles
    if found.curl * curls.mean() < 0:  # the stripes go on the side to which they bend it
        points, triangles = points.conj(), triangles[:, ::-1]
    flat = Mesh(np.column_stack([points.real, points.imag, 0 * points.real]), triangles)
    _check(found, surface, flat)

    order = np.argsort(across)
    by_face = np.interp(found.across, across[order], shares[order])
    weighted = np.repeat((by_face * surface.areas)[:, None], 3, axis=1)
    wide = scatter(surface.triangles, weighted, len(points)) / (3 * surface.vertex_areas)
    ratio = abs(found.curl / float(np.interp(wide.mean(), shares, curls)))
    target = fitted_onto(surface.vertices, flat.vertices, surface.vertex_areas)

    document, resolved = job.to_dict(), job.simulation.model == "stripes"
    document["mesh"] = {"vertices": flat.vertices, "triangles": triangles, "wall": "surface"}
    document["mesh"] |= {"refine": "auto" if resolved else 0, "warnings": warnings}
    document["shell"]["height"] = shell.height or _height(job, height, ratio, wide.mean())
    document["stripes"] |= {"along": "x", "shares": wide}
    document["simulation"]["model"] = "stripes" if resolved else "laminate"
    document["optimizer"] |= {"widths": True, "narrowest": narrowest}
    document["goals"][0]["mesh"] = {"vertices": target, "triangles": triangles}
    return Job.from_dict(document)


def _surface(job: Job) -> tuple[Mesh, list[str]]:
    """Evenly meshed, and no finer than the laminate needs; with its warnings."""
    source, spacing = job.mesh, job.stripes.spacing or 0.0
    if isinstance(source, Shape):
        edge = np.sqrt(even_vertex_count(source.build(source.build(1e9).size / 8), 1) / VERTICES)
        given = source.build(source.edge or edge)
    else:
        given = source.load()
    check_vertex_count(len(given.vertices))
    cleaned = clean(given)
    mesh = cleaned.mesh
    if mesh.parts.max():
        raise InputError(f"mesh: the form has {mesh.parts.max() + 1} pieces. Keep one of them.")
    if not len(mesh.boundary):
        raise InputError(f"mesh: a closed form cannot be laid flat. Keep one skin of it. {_SEAM}")
    if not 3 < (across := np.sqrt(mesh.areas.sum()) / spacing) < 400:
        raise InputError(
            f"stripes.spacing: about {across:.2g} stripes would cross the form, and ten or more "
            f"are usual. {UNITS}"
        )
    if not isinstance(source, Shape):
        edge = np.sqrt(even_vertex_count(mesh, 1) / VERTICES)
        mesh = remesh(mesh, edge, np.zeros((len(mesh.vertices), 0), dtype=bool))[0]
    return mesh, [*getattr(given, "warnings", ()), *cleaned.warnings]


def _released(job: Job, height: float, shares: Floats) -> Floats:
    """See `released_laminate`. There are eight shares."""
    table, spacing = job.shell, job.stripes.spacing
    assert table is not None and spacing is not None and isinstance(table.thickness, float)
    piece = plate(spacing, spacing, 2, 2)
    shell = build_shell(replace(table, height=height), piece, table.thickness)
    strains = {load.material: load.strains for load in job.prestretches(job.cases[0])}
    stretches = [Stretch(strains.get(role, (0.0, 0.0))) for role in ("soft", "stiff")]
    return released_laminate(Laminate(shell, spacing, 0.5), shares, stretches)


def _height(job: Job, tried: float, ratio: float, share: float) -> float:
    """In whole layers, for this multiple of the curl at a height that was `tried`.

    The curl changes with the height as that of Timoshenko's two layers does.
    """
    shell, spacing = job.shell, job.stripes.spacing
    assert shell and spacing and isinstance(shell.thickness, float)
    heights = np.append(np.geomspace(2 * LAYER, max(TALLEST * spacing, 3 * LAYER), 200), tried)
    m, n = shell.thickness / heights, shell.soft_or_stiff.young / (share * shell.stiff.young)
    depths = (heights + shell.thickness) * (3 * (1 + m) ** 2 + (1 + m * n) * (m**2 + 1 / (m * n)))
    curls = (1 + m) ** 2 / depths
    enough = heights[:-1][curls[:-1] >= min(ratio * curls[-1], curls[:-1].max())]
    return round(round(enough.max() / LAYER) * LAYER, 6)


def _check(found: Shrinking, surface: Mesh, flat: Mesh) -> None:
    if not found.upright or overlaps(outlines(flat)):
        raise InputError(
            f"mesh: the form wraps too far around, and overlaps itself when flat. {_SEAM}"
        )
    if np.average(found.misfit**2, weights=surface.areas) > MOST_MISFIT**2:
        worst = surface.vertices[surface.triangles[[found.misfit.argmax()]]].mean(axis=1)
        raise InputError(
            f"The form is beyond what this fabric can do: {place_text(worst)}, its lengths would "
            f"have to change by {found.misfit.max():.0%} more than the stripes allow. Stretch the "
            "fabric more, make the form shallower, or cut it along a seam through that place."
        )
