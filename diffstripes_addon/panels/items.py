"""The lists of pins, loads and goals."""

from typing import Any

from bpy.types import Context, PropertyGroup, UILayout, UIList

from ..kinds import GOALS, ITEM_LISTS, LOADS, PINS, ItemList
from .base import Folded, draw_fields, paragraph


class DIFFSTRIPES_UL_items(UIList):
    # Blender counts the arguments of this method, so they cannot be gathered in *args.
    def draw_item(
        self,
        context: Context,
        layout: UILayout,
        design: PropertyGroup,
        item: PropertyGroup,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        kind = next(g for g in ITEM_LISTS if g.active == active_property).kind(item.kind)
        text = kind.label
        if any(field.prop == "vertex_group" for field in kind.fields):
            name = item.vertex_group
            layout.alert = bool(name) and name not in design.id_data.vertex_groups
            text += f": {name or 'whole mesh'}"
        layout.label(text=text, icon=kind.icon)


class _ListSection(Folded):
    group: ItemList
    hint: str

    def draw_header_preset(self, context: Context) -> None:
        count = len(getattr(context.object.diffstripes, self.group.name))
        self.layout.label(text=f"{count}  ")

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        name, active = self.group.name, self.group.active
        row = layout.row()
        row.template_list("DIFFSTRIPES_UL_items", name, design, name, design, active, rows=2)
        buttons = row.column(align=True)
        buttons.operator(f"diffstripes.add_{self.group.noun}", text="", icon="ADD")
        buttons.operator(f"diffstripes.remove_{self.group.noun}", text="", icon="REMOVE")
        items, index = getattr(design, name), getattr(design, active)
        if index < len(items):
            layout.prop(items[index], "kind")
            draw_fields(layout, self.group.kind(items[index].kind).fields, items[index])
        elif not items:
            paragraph(layout, self.hint)


class DIFFSTRIPES_PT_pins(_ListSection):
    bl_label = "Pins"
    group = PINS
    hint = "In Edit Mode, select the vertices to hold, and press +."


class DIFFSTRIPES_PT_loads(_ListSection):
    bl_label = "Loads"
    group = LOADS
    hint = "In Edit Mode, select the vertices to load, and press +."


class DIFFSTRIPES_PT_goals(_ListSection):
    bl_label = "Goals"
    group = GOALS
    hint = "Press + to say what Optimize should aim at."


CLASSES = (DIFFSTRIPES_UL_items, DIFFSTRIPES_PT_pins, DIFFSTRIPES_PT_loads, DIFFSTRIPES_PT_goals)
