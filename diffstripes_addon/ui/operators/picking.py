"""Pick Region: a click for a rim, a side or a face, and a drag for a patch."""
# mypy: disable-error-code="valid-type"

from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, Event, Object

from ....core.errors import InputError
from ....core.numerics.arrays import Floats, norm
from ....core.surface.picking.sketch import Pick, Sketch, combined, members_on
from ... import offload
from ...blender import mesh_data, objects, viewports
from ...blender.placement import Placement
from ...blender.property_makers import length, offset
from ...design import sketches
from ...editing import lay_stripes, new_row
from ...editing.picker import Found, Picker, taking_away
from ...kinds import ITEM_LISTS
from ...kinds.marked_region import LOAD, PIN, TARGET
from ...mesh import baking, fit_check
from .base import leave_edit_mode
from .regions import OnRow

_WHAT = [
    ("SIDE", "Side", "The nearest open edge or crease, from corner to corner"),
    ("RIM", "Rim", "The nearest open edge, all the way round"),
    ("FACE", "Face", "The nearest smooth face"),
    ("PATCH", "Patch", "The surface within the radius"),
]
_KEYS = (
    "Click: a rim, a side or a face    Alt: whole rim    Drag: paint    [ ]: brush size    "
    "Shift: add    Ctrl: take away    Enter: done    Esc: cancel"
)
_DRAG_PIXELS = 6
_NAVIGATION = ("MIDDLEMOUSE", "WHEEL", "NUMPAD_", "TRACKPAD", "NDOF", "MOUSEROTATE", "TIMER")
_FINDING = "Finding the region"


class DIFFSTRIPES_OT_pick_region(OnRow):
    """Click a rim, a side or a smooth face of the part, or drag to paint a patch"""

    bl_idname = "diffstripes.pick_region"
    bl_label = "Pick Region"
    new: BoolProperty(
        name="New", description="Add a row to the list for the region", options={"SKIP_SAVE"}
    )
    kind: StringProperty(
        name="Kind", description="Of the new row. Empty: the list's first", options={"SKIP_SAVE"}
    )
    what: EnumProperty(name="What", description="From a script: what to pick", items=_WHAT)
    at: offset("At", "From a script: a point of the world at which to pick")
    radius: length("Radius", "From a script: the radius of a patch", default=0.005)
    _picking = False
    _found: list[Found]
    _base: list[Pick]  # what the region held before

    def invoke(self, context: Context, _: Event) -> set[str]:
        return self.reporting(self._begin, context)

    def modal(self, context: Context, event: Event) -> set[str]:
        if not self._picking:
            return super().modal(context, event)
        outcome = {"CANCELLED"}
        try:
            outcome = self._react(context, event)
        finally:
            if outcome in ({"FINISHED"}, {"CANCELLED"}):
                self._end(context)
        return self.launch(context, is_modal=True) if outcome == {"FINISHED"} else outcome

    def cancel(self, context: Context) -> None:
        self._end(context)
        super().cancel(context)

    def run(self, context: Context) -> None:
        leave_edit_mode(context)
        obj = context.object
        if not hasattr(self, "_picker"):
            self._picker = self._new_picker(context)
            found = self._picker.near(np.array(self.at), self.what, self.radius)
            if found is None:
                raise InputError("The mesh has no open edge or crease. Pick a face or a patch.")
            self._found, self._base = [found], []
        if offload.once("region", lambda: self._store(context, obj)):
            self.warn(lay_stripes.generate(obj, self.snapshot(context, stripes_only=True)))

    def _store(self, context: Context, obj: Object) -> bool:
        """Returns whether the mesh is now to be prepared, to hold the region."""
        picker, placement = self._picker, Placement.of(obj)
        picks = [*self._base, *(each.pick for each in self._found)]
        members, sketch, held = offload.compute(_FINDING, combined, picker.rest, picks)
        if not members.any():
            raise InputError("Nothing is left of the region. Pick again, without Ctrl.")
        sketch = sketch.mapped(placement.metres * np.eye(3), np.zeros(3))
        mesh, chosen = placement.world_mesh(obj.data), np.flatnonzero(members)
        if not picker.is_own:
            chosen = offload.compute(_FINDING, members_on, mesh, {"": sketch}, 0.0)[""]
        elif not np.allclose(mesh.vertices.sum(), placement.metres * picker.rest.vertices.sum()):
            raise InputError("The part has changed meanwhile. Pick again.")
        held &= picker.is_own
        due = not held and fit_check.is_due(obj)
        group = next(each for each in ITEM_LISTS if each.noun == self.row.lower())
        kind = self.kind or group.kinds[0].name.upper()
        if kind.lower() not in (each.name for each in group.kinds if each.uses("vertex_group")):
            raise InputError(f'No {group.noun} with a region is called "{kind}". Leave Kind empty.')
        item = new_row.add(obj, group, kind.upper()) if self.new else self.item(context)
        self.changed = True
        if item.vertex_group not in obj.vertex_groups:
            item.vertex_group = obj.vertex_groups.new(
                name=item.vertex_group or self.row.title()
            ).name
        mesh_data.fill_group(obj, item.vertex_group, chosen)
        sketches.forget(obj, item.vertex_group)
        coarse = baking.unbaked(obj) or fit_check.misfit(obj, placement, mesh) == "coarse"
        if due or (coarse and not held):
            sketches.keep(obj, item.vertex_group, sketch, chosen, placement)
            if not due:
                self.caution("The mesh is too coarse for this region. Press Prepare Mesh.")
        obj.data.update()
        return due

    def _new_picker(self, context: Context) -> Picker:
        if not self.new:
            self.item(context)
        return Picker(context.object, whole_faces=self.row != "PIN")

    def _begin(self, context: Context) -> set[str]:
        if context.area is None or context.area.type != "VIEW_3D":
            raise InputError("Picking needs a pointer. Start it in the 3D view.")
        leave_edit_mode(context)
        self._picker, self._object_id = self._new_picker(context), context.object.session_uid
        self._found, self._base = [], []
        self._hover: Found | None = None
        self._pressed: Floats | None = None  # where the button went down, or the last dab was
        self._painting, self._picking = False, True
        self._handle = bpy.types.SpaceView3D.draw_handler_add(self._draw, (), "WINDOW", "POST_VIEW")
        context.window.cursor_modal_set("PAINT_CROSS")
        context.workspace.status_text_set(_KEYS)
        context.area.header_text_set(self._prompt())
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _prompt(self) -> str:
        aim = {"PIN": "where the part is held", "LOAD": "where the load acts"}
        under = f": this {self._hover.name}" if self._hover else ""
        return f"Click {aim.get(self.row, 'the region')}{under}"

    def _react(self, context: Context, event: Event) -> set[str]:
        obj = objects.find_object(self._object_id)
        pressed = event.value == "PRESS"
        if obj is None or (pressed and event.type in ("ESC", "RIGHTMOUSE")):
            return {"CANCELLED"}
        if pressed and event.type in ("RET", "NUMPAD_ENTER", "SPACE"):
            return {"FINISHED"} if self._found else {"CANCELLED"}
        if event.type.startswith(_NAVIGATION):
            return {"PASS_THROUGH"}
        brush = context.window_manager.diffstripes_brush
        if pressed and event.type in ("LEFT_BRACKET", "RIGHT_BRACKET"):
            factor = 1.25 if event.type == "RIGHT_BRACKET" else 0.8
            brush.patch_radius = round(factor * brush.patch_radius)
        view, at = viewports.under_pointer(context.area, event.mouse_x, event.mouse_y)
        if view is None:
            return {"RUNNING_MODAL"}
        context.area.tag_redraw()
        if event.type == "LEFTMOUSE" and pressed:
            self._pressed, self._painting = at, False
        elif self._pressed is not None and event.type == "LEFTMOUSE":
            if not self._painting:
                found = self._picker.under(view, self._pressed, event.alt, brush.patch_radius)
                self._take(context, found, event)
            self._pressed = None
            if self._found and not (event.shift or event.ctrl):
                return {"FINISHED"}
        elif self._pressed is not None:
            self._paint(context, view, at, event)
        elif event.type != "INBETWEEN_MOUSEMOVE":
            self._hover = self._picker.under(view, at, event.alt, brush.patch_radius)
            context.area.header_text_set(self._prompt())
        return {"RUNNING_MODAL"}

    def _paint(self, context: Context, view: Any, at: Floats, event: Event) -> None:
        radius, start = context.window_manager.diffstripes_brush.patch_radius, self._pressed
        assert start is not None
        if norm(at - start) < (radius / 3 if self._painting else _DRAG_PIXELS):
            return
        places = np.linspace(start, at, 2 + int(3 * norm(at - start) / radius))
        for place in places[self._painting :]:
            self._take(context, self._picker.patch(view, place, radius), event)
        self._pressed, self._painting, self._hover = at, True, None

    def _take(self, context: Context, found: Found | None, event: Event) -> None:
        if found is None:
            return
        if (event.shift or event.ctrl) and not (self._found or self.new) and self._picker.is_own:
            self._base = self._as_it_is(context)
        self._found.append(taking_away(found) if event.ctrl else found)

    def _as_it_is(self, context: Context) -> list[Pick]:
        obj, group = context.object, self.item(context).vertex_group
        weights, placement = mesh_data.group_weights(obj), Placement.of(obj)
        if group not in weights:
            return []
        if drawn := sketches.read(obj, weights, placement).get(group):
            return [Pick(drawn.mapped(np.eye(3) / placement.metres, np.zeros(3)))]
        members = weights[group] >= mesh_data.MEMBER_WEIGHT
        return [Pick(Sketch.of(self._picker.rest, members), members)]

    def _draw(self) -> None:
        from ...blender import pen

        colour = {"PIN": PIN, "LOAD": LOAD}.get(self.row, TARGET)
        for found in self._found:
            pen.sketch(found.shown, colour if found.pick.adds else (0.1, 0.1, 0.1, 1.0))
        if self._hover:
            pen.sketch(self._hover.shown, colour)

    def _end(self, context: Context) -> None:
        if self._picking:
            self._picking = False
            bpy.types.SpaceView3D.draw_handler_remove(self._handle, "WINDOW")
            context.window.cursor_modal_restore()
            context.workspace.status_text_set(None)
            for area in context.screen.areas:
                area.header_text_set(None)
                area.tag_redraw()
