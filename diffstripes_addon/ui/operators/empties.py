"""The Empty that aims a force or places a target, and the way back from it."""

import bpy
from bpy.types import Context
from mathutils import Matrix

from ....core.errors import InputError
from ...blender import objects
from ...design import identity
from ...fields.quantities import Reading
from ...kinds import ITEM_LISTS
from .base import Reporting, leave_edit_mode
from .regions import OnRow


class DIFFSTRIPES_OT_add_empty(OnRow):
    """Add an Empty, and move it to aim this force or to place this target"""

    bl_idname = "diffstripes.add_empty"
    bl_label = "Add Empty"

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        obj, item = context.object, self.item(context)
        group = next(each for each in ITEM_LISTS if each.noun == self.row.lower())
        if not (kind := group.kind(item.kind)).empty_name:
            taking = (k.label for each in ITEM_LISTS for k in each.kinds if k.empty_name)
            raise InputError(f"Only a {' or a '.join(taking)} takes an Empty. Select one.")
        reading = Reading(obj)
        metres = reading.placement.metres
        size, centre = reading.mesh.size / metres, reading.centre(item.vertex_group) / metres
        way = kind.hand_to_empty(item, size)
        empty = bpy.data.objects.new(f"{obj.name} {kind.empty_name}", None)
        empty.empty_display_type, empty.empty_display_size = "SPHERE", 0.025 * size
        empty.show_in_front, empty.parent = True, obj
        empty.matrix_parent_inverse = obj.matrix_world.inverted()
        empty.matrix_basis = Matrix.Translation(centre + way)
        context.collection.objects.link(empty)
        item.aim = empty
        if empty.visible_get():
            objects.select_only(empty)
            self.report({"INFO"}, "Press G to move the Empty")


class DIFFSTRIPES_OT_select_design(Reporting):
    """Select the design that this object belongs to"""

    bl_idname = "diffstripes.select_design"
    bl_label = "Back to the Design"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        design = identity.design_in_hand(context.object)
        return cls.unless("" if design and design.visible_get() else "No design is its parent")

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        objects.select_only(identity.design_in_hand(context.object))
