"""The sections on what the part bears, and on what Optimize aims at."""

from bpy.types import Context, PropertyGroup, UILayout

from ...fields import job_tables
from ...kinds.constraints import CONSTRAINTS
from ...kinds.goals import GOALS
from ...kinds.loads import LOADS
from ...kinds.pins import PINS
from ...running import variant_objects
from .base import Folded, draw_fields, paragraph, run_button
from .lists import draw_list

_USUAL: tuple[str, ...] = (
    "iterations",
    "use_freedom",
    "freedom",
    "trim",
    "widths",
    "use_budget",
    "budget",
)
_USUAL += ("use_thickness_range", "thickness_range", "use_height_range", "height_range")


class DIFFSTRIPES_PT_loads(Folded):
    bl_label = "Pins and Loads"

    def draw_header_preset(self, context: Context) -> None:
        design = context.object.diffstripes
        self.layout.label(text=f"{len(design.pins)} + {len(design.loads)}  ")

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_list(layout, design, PINS)
        layout.separator()
        draw_list(layout, design, LOADS)


class DIFFSTRIPES_PT_simulation(Folded):
    bl_label = "Simulation"
    bl_parent_id = "DIFFSTRIPES_PT_loads"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_fields(layout, job_tables.SIMULATION, design)


class DIFFSTRIPES_PT_goals(Folded):
    bl_label = "Goals"

    def draw_header_preset(self, context: Context) -> None:
        self.layout.label(text=f"{len(context.object.diffstripes.goals)}  ")

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_list(layout, design, GOALS)
        layout.separator()
        draw_fields(layout, tuple(f for f in job_tables.OPTIMIZER if f.prop in _USUAL), design)


class DIFFSTRIPES_PT_constraints(Folded):
    bl_label = "Constraints"
    bl_parent_id = "DIFFSTRIPES_PT_goals"

    def draw_header_preset(self, context: Context) -> None:
        self.layout.label(text=f"{len(context.object.diffstripes.constraints)}  ")

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_list(layout, design, CONSTRAINTS)


class DIFFSTRIPES_PT_options(Folded):
    bl_label = "Options"
    bl_parent_id = "DIFFSTRIPES_PT_goals"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_fields(layout, tuple(f for f in job_tables.OPTIMIZER if f.prop not in _USUAL), design)


class DIFFSTRIPES_PT_explore(Folded):
    bl_label = "Explore"
    bl_parent_id = "DIFFSTRIPES_PT_goals"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        column = layout.column()
        for prop in ("vary", "iterations", "count"):
            column.prop(design.explore, prop)
        row, found = layout.row(align=True), variant_objects.of(design.id_data)
        run_button(row, "explore", "Explore Variants")
        if not found:
            return
        row.operator("diffstripes.clear_variants", text="", icon="X")
        weighed = "weight" in found[0][variant_objects.FACTS]
        score = "" if weighed else " A lower score is better, and a typical start has 1."
        paragraph(layout, f"Pick one.{score}")
        column = layout.column(align=True)
        for variant in found:
            facts, row = variant[variant_objects.FACTS], column.split(factor=0.75)
            button = row.operator("diffstripes.pick_variant", text=variant_objects.label(variant))
            button.rank = facts["rank"]
            row.label(text=variant_objects.figure(variant))
