"""The sections that run the solver and show its results."""

from bpy.types import Context, PropertyGroup, UILayout

from .. import compatibility, display, node_groups, settings
from ..results import settings_digest
from .base import Folded, Section, draw_fields, figure, length_text, paragraph


class DIFFSTRIPES_PT_solve(Section):
    bl_label = "Solve"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        layout.prop(design, "iterations")
        buttons = layout.row(align=True)
        buttons.scale_y = 1.3
        buttons.operator("diffstripes.simulate")
        buttons.operator("diffstripes.optimize")


class DIFFSTRIPES_PT_optimizer(Folded):
    bl_label = "Optimizer"
    bl_parent_id = "DIFFSTRIPES_PT_solve"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        draw_fields(layout, tuple(f for f in settings.OPTIMIZER if f.prop != "iterations"), design)


class DIFFSTRIPES_PT_result(Section):
    bl_label = "Result"
    locked_while_solving = False

    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and bool(context.object.diffstripes.report.settings_digest)

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        report, modifier = design.report, display.find_modifier(design.id_data)
        if report.settings_digest != settings_digest(design):
            paragraph(layout, "Settings have changed since this result.", "INFO")
        if modifier and report.dofs:
            owner, path = compatibility.modifier_input(modifier, node_groups.FACTOR)
            layout.prop(owner, path, text="Deform")
        figures = layout.column(align=True)
        figure(figures, "Stiff Area", f"{report.stiff_share:.1%}")
        if report.dofs:
            figure(figures, "Moves By", length_text(report.largest_displacement))
        if report.steps and report.steps[0].objective:
            ratio = report.steps[-1].objective / report.steps[0].objective
            figure(figures, "Objective", f"{ratio:.3g} of start")
        for warning in report.warnings.splitlines():
            paragraph(layout, warning, "ERROR")


CLASSES = (DIFFSTRIPES_PT_solve, DIFFSTRIPES_PT_optimizer, DIFFSTRIPES_PT_result)
