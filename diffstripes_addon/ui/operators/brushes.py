"""The brushes' stroke, and the buttons that pick a brush."""
# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Event, Object
from bpy_extras import view3d_utils

from ....core.errors import InputError
from ... import following, offload
from ...blender import objects
from ...design import attributes
from ...editing import lay_stripes
from ...results import staleness
from .. import brush_tools
from .base import OnDesign, leave_edit_mode

_CATCH_UP_SECONDS = 0.05
_BRUSHES = [
    ("COMB", "Comb", brush_tools.Comb.bl_description),
    ("SMOOTH", "Smooth", brush_tools.Smooth.bl_description),
    ("LOCK", "Lock", brush_tools.Lock.bl_description),
    ("UNLOCK", "Unlock", "Drag to free locked directions"),
]


class DIFFSTRIPES_OT_pick_brush(OnDesign):
    """Take up this brush, or put it down again"""

    bl_idname = "diffstripes.pick_brush"
    bl_label = "Pick Brush"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012
    brush: EnumProperty(name="Brush", description="The brush to take", items=_BRUSHES[:3])

    @classmethod
    def description(cls, _: Context, properties: Any) -> str:
        return next(tip for name, _, tip in _BRUSHES if name == properties.brush)

    def run(self, context: Context) -> set[str]:
        leave_edit_mode(context)
        taken = offload.once("tool", lambda: self._switch(context))
        if self.in_window and taken and offload.once("lay", lambda: _lacks_stripes(context.object)):
            # Here, since the first stroke could not wait for them.
            lay_stripes.generate(context.object, self.snapshot(context, stripes_only=True))
        elif self.in_window:
            return {"CANCELLED"}  # there is nothing to undo
        return {"FINISHED"}

    def _switch(self, context: Context) -> bool:
        name = f"diffstripes.{self.brush.lower()}"
        held = brush_tools.brush_in_hand(context) == name
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box" if held else name)
        return not held


def _lacks_stripes(obj: Object) -> bool:
    shown = obj.diffstripes.report.settings_digest
    stale = shown not in (staleness.settings_digest(obj.diffstripes), following.PAINTED)
    return stale or attributes.DIRECTION not in obj.data.attributes or obj.data.users > 1


class DIFFSTRIPES_OT_paint(OnDesign):
    """Paint the directions of the stripes"""

    bl_idname = "diffstripes.paint"
    bl_label = "Paint Stripes"
    bl_options = {"UNDO", "BLOCKING", "INTERNAL"}  # noqa: RUF012
    brush: EnumProperty(name="Brush", description="What the stroke does", items=_BRUSHES)

    def run(self, _: Context) -> None:
        raise InputError("Painting needs a pointer. Drag with a brush in the 3D view.")

    def invoke(self, context: Context, event: Event) -> set[str]:
        return self.reporting(lambda context: self._begin(context, event), context)

    def modal(self, context: Context, event: Event) -> set[str]:
        outcome = {"CANCELLED"}
        try:
            outcome = self.reporting(lambda context: self._follow(context, event), context)
        finally:
            if outcome != {"RUNNING_MODAL"}:
                self.cancel(context)
        return outcome

    def cancel(self, context: Context) -> None:
        context.window_manager.event_timer_remove(self._timer)
        context.workspace.status_text_set(None)

    def _begin(self, context: Context, event: Event) -> set[str]:
        from ...editing.brush_stroke import Stroke

        obj, design = context.object, context.object.diffstripes
        if design.field == "LEVEL_SET":
            raise InputError("A level set has no directions to paint. Choose another Layout first.")
        snapshot = self.snapshot(context, stripes_only=True)
        if _lacks_stripes(obj):
            lay_stripes.generate(obj, snapshot)
            self.changed = True
        self._object_id, self._stroke = obj.session_uid, Stroke(obj, snapshot)
        self._dab(context, event)
        manager = context.window_manager
        self._timer = manager.event_timer_add(_CATCH_UP_SECONDS, window=context.window)
        context.workspace.status_text_set(
            "Release: finish the stroke    Ctrl Z afterwards: undo it"
        )
        manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _follow(self, context: Context, event: Event) -> set[str]:
        obj = objects.find_object(self._object_id)
        if obj is None:
            return {"CANCELLED"}
        if event.type in ("MOUSEMOVE", "INBETWEEN_MOUSEMOVE"):
            self._dab(context, event)
        elif event.type == "TIMER" and self._stroke.changed:
            self._stroke.show(obj)
        elif (event.type, event.value) == ("LEFTMOUSE", "RELEASE") or event.type == "ESC":
            self._stroke.finish(obj)
            return {"FINISHED"} if self.changed else {"CANCELLED"}
        return {"RUNNING_MODAL"}

    def _dab(self, context: Context, event: Event) -> None:
        view = context.region, context.region_data
        brush = context.window_manager.diffstripes_brush
        x, y = event.mouse_region_x, event.mouse_region_y
        origin = view3d_utils.region_2d_to_origin_3d(*view, (x, y))
        if hit := self._stroke.cast(origin, view3d_utils.region_2d_to_vector_3d(*view, (x, y))):
            centre, rim = (
                view3d_utils.region_2d_to_location_3d(*view, (x + aside, y), hit.shown)
                for aside in (0, brush.radius)
            )
            pressure = event.pressure if brush.use_pressure and event.is_tablet else 1.0
            self._stroke.dab(hit, self.brush, (rim - centre).length, brush.strength * pressure)
            self.changed = True
