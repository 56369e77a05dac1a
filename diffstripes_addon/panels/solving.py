"""The sections that run the solver."""

from bpy.types import PropertyGroup, UILayout

from .. import checklist, settings
from ..sketches import remembered
from .base import Folded, Section, draw_fields, paragraph


class DIFFSTRIPES_PT_solve(Section):
    bl_label = "Solve"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        for lack in remembered(checklist.lacks, design.id_data):
            box = layout.box().column()
            paragraph(box, lack.text, "CHECKBOX_DEHLT")
            if lack.operator:
                box.operator(lack.operator, text=lack.button)
        layout.prop(design, "iterations")
        column = layout.column(align=True)
        buttons = column.row(align=True)
        buttons.scale_y = 1.3
        buttons.operator("diffstripes.simulate")
        buttons.operator("diffstripes.optimize")
        if design.report.dofs:
            column.operator("diffstripes.verify")


class DIFFSTRIPES_PT_options(Folded):
    bl_label = "Options"
    bl_parent_id = "DIFFSTRIPES_PT_solve"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        layout.label(text="Simulate")
        draw_fields(layout, settings.SIMULATION, design)
        layout.label(text="Optimize")
        draw_fields(layout, tuple(f for f in settings.OPTIMIZER if f.prop != "iterations"), design)


CLASSES = (DIFFSTRIPES_PT_solve, DIFFSTRIPES_PT_options)
