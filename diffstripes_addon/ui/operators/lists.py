"""add_pin and remove_pin, and the same for loads, goals and constraints."""
# mypy: disable-error-code="valid-type"

from typing import Any

import bmesh
import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, Object, PropertyGroup

from ... import following, undo_steps
from ...editing import new_row
from ...kinds import ITEM_LISTS
from ...kinds.base import ItemList
from ...kinds.constraints import CONSTRAINTS
from ...kinds.goals import GOALS
from ...kinds.loads import LOADS
from ...kinds.pins import PINS
from ...mesh import fit_check
from .base import OnDesign, leave_edit_mode

_ADDING = {
    PINS: "Hold a region of the part. In Edit Mode, the selected vertices",
    LOADS: "Load a region of the part. In Edit Mode, the selected vertices",
    GOALS: "Add something for Optimize to aim at",
    CONSTRAINTS: "Add something that the pattern must keep to. "
    "In Edit Mode, on the selected vertices",
}


def _group_from_selection(obj: Object, name: str) -> str:
    if obj.mode != "EDIT" or obj.data.total_vert_sel == 0:
        return ""
    group = obj.vertex_groups.new(name=name)
    mesh = bmesh.from_edit_mesh(obj.data)
    weights = mesh.verts.layers.deform.verify()
    for vertex in mesh.verts:
        if vertex.select:
            vertex[weights][group.index] = 1.0
    bmesh.update_edit_mesh(obj.data)
    return group.name


class _OnList(OnDesign):
    group: ItemList

    def change(self, context: Context) -> None:
        raise NotImplementedError

    def run(self, context: Context) -> None:
        """Edit Mode's undo steps hold the mesh alone, so the step is made in Object Mode."""
        stepping_out = self.in_window and context.mode == "EDIT_MESH"
        if stepping_out:
            leave_edit_mode(context)
            bpy.ops.object.mode_set(mode="EDIT")
        self.change(context)
        if stepping_out:
            undo_steps.step_out(context.object)


class _Add(_OnList):
    vertex_group: StringProperty(
        name="Group",
        description="Its vertex group. Empty: the selection in Edit Mode, else the whole mesh",
        options={"SKIP_SAVE", "HIDDEN"},
    )
    bl_options = {"UNDO"}  # noqa: RUF012

    def change(self, context: Context) -> None:
        obj = context.object
        obj.update_from_editmode()
        item = new_row.add(obj, self.group, self.kind)
        if self.group.kind(self.kind).uses("vertex_group"):
            name = self.group.noun.title()
            item.vertex_group = self.vertex_group or _group_from_selection(obj, name)


class _AddGoal(_Add):
    shaped: BoolProperty(
        name="Cross and Trim",
        description="Also switch on Crossing and Only Where Needed, where the stripes allow them",
        options={"SKIP_SAVE", "HIDDEN"},
    )

    def change(self, context: Context) -> None:
        super().change(context)
        if self.shaped and fit_check.suits_shaped_bands(context.object):
            design = context.object.diffstripes
            with following.paused():  # Optimize is next, and lays them anyway
                design.crossing = design.trim = True


class _Remove(_OnList):
    @classmethod
    def lacks(cls, design: PropertyGroup) -> str:
        chosen = getattr(design, cls.group.active) < len(getattr(design, cls.group.name))
        return "" if chosen else "Select a row of the list"

    def change(self, context: Context) -> None:
        design = context.object.diffstripes
        items, index = getattr(design, self.group.name), getattr(design, self.group.active)
        items.remove(index)
        setattr(design, self.group.active, min(index, len(items) - 1))


def _operator(base: type, verb: str, group: ItemList, tip: str, **properties: Any) -> type:
    name = f"{verb}_{group.noun}"
    body = {"bl_idname": f"diffstripes.{name}", "bl_label": f"{verb} {group.noun}".title()}
    rest = {"__doc__": tip, "__annotations__": properties, "group": group}
    return type(f"DIFFSTRIPES_OT_{name}", (base,), body | rest)


def _operators_of(group: ItemList) -> tuple[type, type]:
    about = "Its kind" if group is CONSTRAINTS else f"The kind of {group.noun}"
    items = group.enum_items()
    kind = EnumProperty(name="Kind", description=about, items=items, options={"SKIP_SAVE"})
    removing = f"Remove the selected {group.noun}, and keep its vertex group"
    return (
        _operator(_AddGoal if group is GOALS else _Add, "add", group, _ADDING[group], kind=kind),
        _operator(_Remove, "remove", group, removing),
    )


CLASSES = [each for group in ITEM_LISTS for each in _operators_of(group)]
