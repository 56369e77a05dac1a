"""Marking regions, and aiming at Empties."""
# mypy: disable-error-code="valid-type"

import bpy
import numpy as np
from bpy.props import EnumProperty
from bpy.types import Context, PropertyGroup
from mathutils import Matrix

from ...core.arrays import norm, unit
from ...core.errors import InputError
from .. import display, mesh_data, saved_data
from ..kinds import ITEM_LISTS
from ..placement import Placement
from ..quantities import Reading
from .base import OnDesign, Reporting, leave_edit_mode, select_only

_LISTS = [(g.noun.upper(), g.noun.title(), f"The selected {g.noun}") for g in ITEM_LISTS]


class _OnRow(OnDesign):
    bl_options = {"UNDO"}  # noqa: RUF012
    row: EnumProperty(name="List", description="Whose selected row to work on", items=_LISTS)

    def item(self, context: Context) -> PropertyGroup:
        design, noun = context.object.diffstripes, self.row.lower()
        items, index = getattr(design, f"{noun}s"), getattr(design, f"active_{noun}")
        if index >= len(items):
            raise InputError(f"No {noun} is selected. Add one first.")
        return items[index]


class DIFFSTRIPES_OT_pick_vertices(OnDesign):
    """Go to Edit Mode with nothing selected, to select the vertices of a region"""

    bl_idname = "diffstripes.pick_vertices"
    bl_label = "Select Vertices"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        mesh_data.select(context.object.data, np.zeros(0, int))
        bpy.ops.object.mode_set(mode="EDIT")


class DIFFSTRIPES_OT_paint_region(_OnRow):
    """Paint this region in Weight Paint mode. It holds what is painted green or warmer"""

    bl_idname = "diffstripes.paint_region"
    bl_label = "Paint Region"

    def run(self, context: Context) -> None:
        obj = context.object
        self.item(context)
        self.snapshot(context, stripes_only=True)  # weights need vertices to lie on
        item = self.item(context)
        if item.vertex_group not in obj.vertex_groups:
            item.vertex_group = obj.vertex_groups.new(
                name=item.vertex_group or self.row.title()
            ).name
        obj.vertex_groups.active = obj.vertex_groups[item.vertex_group]
        display.show_at_rest(obj)
        bpy.ops.object.mode_set(mode="WEIGHT_PAINT")


class DIFFSTRIPES_OT_add_empty(_OnRow):
    """Add an Empty, and move it to aim this force or to place this target"""

    bl_idname = "diffstripes.add_empty"
    bl_label = "Add Empty"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        obj, item = context.object, self.item(context)
        if item.kind not in ("FORCE", "MATCH"):
            raise InputError("Only a Force or a Match takes an Empty. Select one.")
        reading = Reading(obj, Placement.of(obj))
        metres = reading.placement.metres
        size, centre = reading.mesh.size / metres, reading.centre(item.vertex_group) / metres
        if item.kind == "FORCE":
            force = np.array(item.force)
            item.strength = item.strength if item.aim else norm(force)
            way = 0.25 * size * (unit(force) if force.any() else np.array([0, 0, -1]))
        else:
            item.target, way = "EMPTY", np.array(item.displacement)
        empty = bpy.data.objects.new(
            f"{obj.name} {'aim' if item.kind == 'FORCE' else 'target'}", None
        )
        empty.empty_display_type, empty.empty_display_size = "SPHERE", 0.025 * size
        empty.show_in_front, empty.parent = True, obj
        empty.matrix_parent_inverse = obj.matrix_world.inverted()
        empty.matrix_basis = Matrix.Translation(centre + way)
        context.collection.objects.link(empty)
        item.aim = empty
        if empty.visible_get():
            select_only(context, empty)
            self.report({"INFO"}, "Press G to move the Empty")


class DIFFSTRIPES_OT_select_design(Reporting):
    """Select the design that this object belongs to"""

    bl_idname = "diffstripes.select_design"
    bl_label = "Back to the Design"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        design = saved_data.design_in_hand(context.object)
        return cls.unless("" if design and design.visible_get() else "No design is its parent")

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        select_only(context, saved_data.design_in_hand(context.object))


CLASSES = (
    DIFFSTRIPES_OT_pick_vertices,
    DIFFSTRIPES_OT_paint_region,
    DIFFSTRIPES_OT_add_empty,
    DIFFSTRIPES_OT_select_design,
)
