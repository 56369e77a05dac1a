"""Whether a job's mesh is a surface or a thin solid, and the wall that either gives."""

import hashlib

import numpy as np

from ...errors import InputError
from ...job.mesh_table import MeshSource, Shape
from ...job.settings import MEASURED, Shell, Stripes
from ...numerics.arrays import Floats, dot, norm
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ...surface.repair.cleanup import Cleaned
from ...surface.sides import outward_signs
from ...surface.solids.carry import Carrier
from ...surface.solids.middle import mid_surface
from ...surface.solids.recognise import Gauge
from ...surface.topology import submesh

SOLID_EDGE = 1 / 6  # of the spacing, on a solid's mid-surface
SAME_THICKNESS = 0.015  # a share that changes the bending stiffness by less than 5%
_CHOICE = 'Set mesh.wall to "solid" if it is one wall with two skins, or else to "surface".'
_latest: dict[str, tuple[Carrier | None, tuple[str, ...]]] = {}  # a run asks many times


def solid_of(
    cleaned: Cleaned, source: MeshSource, shell: Shell | None, stripes: Stripes
) -> tuple[Carrier | None, tuple[str, ...]]:
    """The way to the mid-surface, if the mesh is a solid; and what the user should know."""
    thickness = shell.thickness if shell else None
    wanted = source.wall == "solid" or isinstance(thickness, str)
    if wanted and source.wall == "surface":
        raise InputError(
            f'shell.thickness: only a solid can be "{MEASURED}", and mesh.wall is "surface". '
            "Give a length, or remove that key."
        )
    plain = source.wall == "surface" or thickness is None or isinstance(source, Shape)
    if not wanted and (plain or len(cleaned.one_sided)):
        return None, ()
    span = None if wanted else np.percentile(thickness, [5, 95]).tolist()  # type: ignore[arg-type]
    edge, stored = SOLID_EDGE * (stripes.spacing or np.inf), stripes.stored
    mesh = cleaned.mesh
    if stripes.level_set is not None:  # it is as fine as the solid's own faces
        edge = float(np.sqrt(2 * mesh.areas.mean()))
    key = hashlib.sha256(mesh.vertices.tobytes() + mesh.triangles.tobytes()).hexdigest()
    key += repr((span, edge, stored))
    if (found := _latest.get(key)) is None:
        gauge = Gauge(mesh)
        try:
            found = _find(gauge, span, edge, stored)
        except InputError as error:
            raise InputError(str(error), cleaned.source[gauge.of_given(error.vertices)]) from None
        _latest.clear()
        _latest[key] = found
    return found


def _find(
    gauge: Gauge, span: list[float] | None, edge: float, stored: bool
) -> tuple[Carrier | None, tuple[str, ...]]:
    """`span` holds the least and the greatest thickness to expect, unless it is surely a solid."""
    rim = np.unique(gauge.given.boundary)
    opening = f"open {place_text(gauge.given.vertices[rim])}" if len(rim) else ""
    if span is None and len(rim):
        raise InputError(
            f"mesh: a solid is closed, and this mesh is {opening}. Close it there; or, for a "
            'surface, give shell.thickness a length and set mesh.wall = "surface".',
            rim,
        )
    if span is None:
        return _solved_as_solid(gauge, edge)
    share, thick = gauge.share_between(*span), f"{1000 * gauge.thickness:.3g} mm thick"
    if share > 0.5 and not len(rim) and not stored:
        said = f"The mesh is a solid, about {thick}, and is simulated as a wall. "
        return _solved_as_solid(gauge, edge, said + 'Set mesh.wall = "solid" to confirm.')
    if share < 0.2 and not (gauge.thin and gauge.skin is not None):
        return None, ()
    doubt = "Its stored stripes were laid on both, so lay them anew. " * stored
    if len(rim):
        doubt += f"It is {opening}, and a solid must be closed. "
    return None, (
        f"The mesh looks like a solid, about {thick}, but is taken as a surface: each of its skins "
        f"is a wall of shell.thickness, around a void. {doubt}{_CHOICE}",
    )


def _solved_as_solid(gauge: Gauge, edge: float, *notes: str) -> tuple[Carrier, tuple[str, ...]]:
    if len(gauge.overlaps):
        place = place_text(gauge.overlaps)
        notes += (f"Bodies that overlap {place} were joined, as a slicer joins them.",)
    middle = mid_surface(gauge, edge)
    return Carrier(middle, gauge.given if gauge.renumbered else None), notes + middle.warnings


def check_thickness(given: Floats | float, measured: Floats, mesh: Mesh) -> tuple[str, ...]:
    """A warning where the job's thickness is not the solid's."""
    ratio = given / measured
    mean = np.average(ratio, weights=mesh.vertex_areas)
    varies = np.average(np.abs(ratio - 1) > 0.15, weights=mesh.vertex_areas) > 0.05
    if abs(mean - 1) <= SAME_THICKNESS and not varies:
        return ()
    low, high = (f"{1000 * value:.3g}" for value in np.percentile(measured, [2, 98]))
    return (
        f"The solid is {low if low == high else f'{low} to {high}'} mm thick, but is simulated and "
        f'printed with shell.thickness. Set that to "{MEASURED}" to keep the solid\'s own.',
    )


def wall_offset(
    shell: Shell, mesh: Mesh, thickness: Floats | float, shift: Floats | float
) -> Floats | float:
    """From the mesh along its normals to the mid-surface. Ribs and an overlay grow the same way."""
    if shell.grow in ("both", 0):
        return shift * thickness if np.any(shift) else 0.0
    side = growth(shell, mesh)
    behind = np.maximum(side, 0) if shell.flipped else np.minimum(side, 0)
    relief = side / 2 if shell.built.waved else behind
    return (side / 2 + shift) * thickness + relief * (shell.height or 0)


def growth(shell: Shell, mesh: Mesh) -> Floats:
    """(n,): from −1, where the wall lies behind the normals, to 1."""
    if shell.grow in ("outwards", "inwards"):
        return outward_signs(mesh) * (1.0 if shell.grow == "outwards" else -1.0)
    return np.full(len(mesh.vertices), 0.0 if shell.grow == "both" else shell.grow)


def wall_faces(shell: Shell, given: Mesh) -> Floats:
    """(2, n): how far the wall's back and its front lie along the normals of any mesh."""
    faces = np.zeros((2, len(given.vertices)))
    mesh, used = submesh(given, given.areas > 0)
    thickness = np.broadcast_to(shell.thickness, len(given.vertices))[used]
    middle = wall_offset(shell, mesh, thickness, 0.0 if shell.shift is None else shell.shift[used])
    inside_out = dot(mesh.vertices[mesh.triangles[:, 0]], mesh.area_vectors).sum() < 0
    if not isinstance(shell.grow, str) and inside_out and not len(mesh.boundary):
        middle = -middle  # the solver turns its normals outwards
    faces[:, used] = norm(mesh.mitres) * (middle + thickness * np.array([[-0.5], [0.5]]))
    return faces
