"""Whether a design's mesh suits its stripes, and the edge length that would."""

from bpy.types import Object

from ...core.numerics.arrays import norm
from ...core.study.part.prepare import LONGEST_EDGE, editor_spacing
from ...core.surface.mesh import Mesh
from ..blender.placement import Placement
from ..design import stored_phases
from ..design.shaping import band_of, has_bands, is_open, laid_spacing, shapes_bands
from . import baking, solid_walls

_ROUNDING = 1.001  # single precision must not make a prepared mesh too coarse again
_DENSE = 10_000  # vertices; fewer are quick to solve, whatever the stripes need


def misfit(obj: Object, placement: Placement, mesh: Mesh) -> str:
    """What is wrong with the mesh: "coarse", "dense", or nothing."""
    design = obj.diffstripes
    if design.field == "LEVEL_SET":
        return ""
    spacing = _meshed_spacing(obj, placement, mesh)
    if norm(mesh.sides).max(initial=0) > _ROUNDING * LONGEST_EDGE * spacing:
        return "coarse"
    needed = mesh.areas.sum() / (spacing / design.edges_a_stripe) ** 2
    return "dense" if len(mesh.vertices) > max(_DENSE, 5 * needed) else ""


def would_remesh(obj: Object, placement: Placement, mesh: Mesh) -> bool:
    fault = misfit(obj, placement, mesh)
    return fault == "coarse" or (fault == "dense" and not obj.diffstripes.original_mesh)


def prepared_count(obj: Object, placement: Placement, mesh: Mesh) -> float:
    """About as many vertices as Prepare Mesh leaves."""
    return float(mesh.areas.sum()) / (0.8 * prepared_edge(obj, placement, mesh) ** 2)


def is_due(obj: Object) -> bool:
    """Whether the mesh is to be prepared before solving. That never costs an optimised pattern."""
    design, placement = obj.diffstripes, Placement.of(obj)
    due = design.auto_refine and (
        baking.unbaked(obj) or would_remesh(obj, placement, placement.world_mesh(obj.data))
    )
    if due and stored_phases.read(obj, placement) is None:
        return True
    # Results are attributes of the vertices, so a solid always gives way to its mid-surface.
    return solid_walls.solid_job(obj, prepared_edge(obj, placement)) is not None


def prepared_edge(obj: Object, placement: Placement, mesh: Mesh | None = None) -> float:
    spacing = _meshed_spacing(obj, placement, mesh or placement.world_mesh(obj.data))
    return _ROUNDING**0.5 * spacing / obj.diffstripes.edges_a_stripe


def is_light(obj: Object, placement: Placement, mesh: Mesh) -> bool:
    """Whether the mesh is, and is meant to be, too coarse for the stripes: that of a laminate."""
    spacing = obj.diffstripes.spacing * placement.metres
    return _meshed_spacing(obj, placement, mesh) > spacing and (
        norm(mesh.sides).max(initial=0) > _ROUNDING * LONGEST_EDGE * spacing
    )


def suits_shaped_bands(obj: Object) -> bool:
    """Whether its stripes may cross and be trimmed: they are bands, and few enough to resolve."""
    design, placement = obj.diffstripes, Placement.of(obj)
    spacing = design.spacing * placement.metres
    meshed = _meshed_spacing(obj, placement, placement.world_mesh(obj.data))
    return has_bands(design) and meshed <= spacing


def _meshed_spacing(obj: Object, placement: Placement, mesh: Mesh) -> float:
    design = obj.diffstripes
    model = "stripes" if design.field == "LEVEL_SET" else design.model.lower()
    skins = 2 if design.wall == "SOLID" and not design.from_solid else 1
    return editor_spacing(
        float(mesh.areas.sum()) / skins,
        laid_spacing(design) * placement.metres,
        model,
        shapes_bands(design),
        band_of(design) if is_open(design) else 1,
    )
