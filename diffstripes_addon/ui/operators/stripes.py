"""Generate Stripes, and fields from guide lines, UVs and curvature."""
# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty
from bpy.types import Context

from ....core.errors import InputError
from ....core.study.part.for_editor import guided
from ....core.surface.mesh import Mesh
from ... import following, offload
from ...blender import mesh_data
from ...blender.placement import Placement
from ...editing import guide_lines, lay_stripes
from ...mesh.viewport_mesh import ViewportMesh
from ...results import display_modifier
from ...running import costs
from .base import OnDesign, leave_edit_mode

_MOST_UNASKED = 50_000  # vertices
_SOURCES = [
    ("ANNOTATIONS", "Annotations", "Along the strokes of Draw Guides, and smoothly between them"),
    ("CURVES", "Curves", "Along the selected curve objects, and smoothly between them"),
    ("EDGES", "Selected Edges", "Along the selected edges, and smoothly between them"),
    ("UV", "UV Map", "Along U of the active UV map"),
    ("CURVATURE", "Curvature", "The way that the surface bends least"),
]
_LINES = {
    "ANNOTATIONS": guide_lines.annotations,
    "CURVES": guide_lines.curves,
    "EDGES": guide_lines.selected_edges,
}


class DIFFSTRIPES_OT_generate_stripes(OnDesign):
    """Lay the stripes, and show them on the mesh"""

    bl_idname = "diffstripes.generate_stripes"
    bl_label = "Generate Stripes"

    def run(self, context: Context) -> None:
        self.warn(lay_stripes.generate(context.object, self.snapshot(context, stripes_only=True)))


class DIFFSTRIPES_OT_follow_settings(OnDesign):
    """Lay the stripes anew after a setting has changed, unless that needs a far larger mesh"""

    bl_idname = "diffstripes.follow_settings"
    bl_label = "Update Stripes"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012
    locks = False

    def run(self, context: Context) -> set[str] | None:
        obj = context.object
        if costs.of(obj, ViewportMesh(obj)).vertices > max(_MOST_UNASKED, len(obj.data.vertices)):
            return {"FINISHED"} if self.changed else {"CANCELLED"}
        self.warn(lay_stripes.generate(obj, self.snapshot(context, stripes_only=True)))
        following.caught_up(obj)
        return None


class DIFFSTRIPES_OT_field_from(OnDesign):
    """Lay the stripes along something that the scene already has"""

    bl_idname = "diffstripes.field_from"
    bl_label = "Directions From"
    source: EnumProperty(name="Source", description="What the stripes follow", items=_SOURCES)
    across: BoolProperty(
        name="Across", description="Run at right angles to it instead", options={"SKIP_SAVE"}
    )

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        offload.once("directions", lambda: self._store(context))
        self.warn(lay_stripes.generate(context.object))

    def _store(self, context: Context) -> None:
        obj = context.object
        metres = Placement.of(obj).metres
        if self.source == "UV" and not obj.data.uv_layers:
            raise InputError("The mesh has no UV map. Unwrap it first.")
        guide: Any = metres * obj.diffstripes.spacing / 2
        if self.source in _LINES:  # before a new mesh loses them
            guide = offload.once("lines", lambda: metres * _LINES[self.source](context))
        snapshot = self.snapshot(context, stripes_only=True)
        if self.source == "UV":
            points = snapshot.placement.world_mesh(obj.data).vertices
            heights = mesh_data.corner_uvs(obj.data, obj.data.uv_layers.active)[..., 1]
            guide = Mesh(points, mesh_data.triangles(obj.data)), heights
        along = offload.compute("Finding directions", guided, snapshot.job, guide, self.across)
        lay_stripes.store_directions(obj, snapshot, along)
        self.changed = True


class DIFFSTRIPES_OT_draw_guides(OnDesign):
    """Draw a few lines on the part with the Annotate tool, for Directions From > Annotations"""

    bl_idname = "diffstripes.draw_guides"
    bl_label = "Draw Guides"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        display_modifier.show_at_rest(context.object)
        context.scene.tool_settings.annotation_stroke_placement_view3d = "SURFACE"
        bpy.ops.wm.tool_set_by_id(name="builtin.annotate")
