"""What the panels share."""

import textwrap

import bpy
from bpy.types import Context, Panel, PropertyGroup, UILayout

from .. import quantities, runs, saved_data
from ..fields import Fields, in_use
from ..placement import metres_per_unit

_PIXELS_A_LETTER = 6.3
_MARGIN_PIXELS = 62


class Sidebar(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "DiffStripes"


class Section(Sidebar):
    """A step of the work on the active design."""

    bl_parent_id = "DIFFSTRIPES_PT_design"
    locked_while_solving = True

    @classmethod
    def poll(cls, context: Context) -> bool:
        return saved_data.is_design(context.object) and not saved_data.refusal(context.object)

    def draw(self, context: Context) -> None:
        layout, run = self.layout, runs.current()
        layout.use_property_split = True
        layout.use_property_decorate = False
        solving = run is not None and run.object_id == context.object.session_uid
        layout.enabled = not (solving and self.locked_while_solving)
        self.draw_design(layout, context.object.diffstripes)

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        raise NotImplementedError


class Folded(Section):
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012


def draw_fields(layout: UILayout, fields: Fields, owner: PropertyGroup) -> None:
    column, obj = layout.column(), owner.id_data
    used = {field.prop: getattr(field, "quantity", None) for field in in_use(fields, owner)}
    for prop, quantity in used.items():
        if quantity is quantities.REGION:
            column.prop_search(owner, prop, obj, "vertex_groups")
        elif quantity is quantities.TARGET_ATTRIBUTE:
            column.prop_search(owner, prop, obj.data, "attributes")
        elif quantity is quantities.AXES:
            toggles = column.row(align=True, heading="Axes")
            for index, axis in enumerate("XYZ"):
                toggles.prop(owner, prop, index=index, text=axis, toggle=True)
        else:
            column.prop(owner, prop)


def paragraph(layout: UILayout, text: str, icon: str = "NONE") -> None:
    """Labels do not wrap, so break the text to the sidebar's width."""
    pixels = bpy.context.region.width / (bpy.context.preferences.system.ui_scale or 1)
    letters = (pixels - _MARGIN_PIXELS) / _PIXELS_A_LETTER - (0 if icon == "NONE" else 3)
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, max(int(letters), 10)):
        column.label(text=line, icon=icon)
        icon = "NONE" if icon == "NONE" else "BLANK1"


def figure(layout: UILayout, name: str, value: str) -> None:
    split = layout.split(factor=0.4)
    left = split.row()
    left.alignment = "RIGHT"
    left.label(text=name)
    split.label(text=value)


def length_text(metres: float) -> str:
    scene = bpy.context.scene
    if scene.unit_settings.system == "NONE":
        return f"{metres / metres_per_unit(scene):.3g}"
    return bpy.utils.units.to_string(scene.unit_settings.system, "LENGTH", metres, precision=3)
