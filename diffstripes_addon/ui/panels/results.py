"""The sections that show a result."""

import math

from bpy.types import Context, Object, PropertyGroup, UILayout

from ....core.surface.places import size_text
from ...blender import versions
from ...design import identity, wording
from ...kinds.pins import PINS
from ...results import case_and_step, geometry_nodes
from .base import Folded, Section, figure, run_button


def _modifier_slider(layout: UILayout, obj: Object, name: str, text: str) -> None:
    if modifier := identity.find_modifier(obj):
        row = layout.row()
        row.use_property_decorate = True  # the dot that inserts a keyframe
        row.prop(*versions.modifier_input(modifier, name), text=text, slider=True)


class DIFFSTRIPES_PT_result(Section):
    bl_label = "Result"
    locked_while_solving = False

    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and bool(context.object.diffstripes.report.dofs)

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        obj, report, case = design.id_data, design.report, case_and_step.shown_case(design)
        controls, step = layout.column(), case_and_step.earlier_step(design)
        controls.enabled = obj.mode != "EDIT"
        if case:
            _modifier_slider(controls, obj, geometry_nodes.FACTOR, "Load")
            if modifier := identity.find_modifier(obj):
                row = controls.row(align=True)
                row.prop(*versions.modifier_input(modifier, geometry_nodes.MAGNIFY), text="Magnify")
                row.operator("diffstripes.magnify", text="", icon="ZOOM_IN")
            if len(report.cases) > 1 and step is None:
                controls.prop(design.view, "case")
            controls.prop(design.view, "colour")
        if report.kept_steps:
            row = controls.row(align=True)
            row.prop(design.view, "history")
            row.prop(design.view, "before", text="", icon="ARROW_LEFTRIGHT")
        if step is not None:
            values, unit = case_and_step.history(report)
            figure(layout, f"Step {step}", wording.figure(values[min(step, len(values) - 1)], unit))
            layout.operator("diffstripes.keep_step", icon="CHECKMARK")
        elif case:
            figure(layout, "Moves Up To", wording.length(case.largest_displacement))


def _draw_figures(layout: UILayout, report: PropertyGroup, case: PropertyGroup) -> None:
    figure(layout, "Stiff Share", wording.percent(report.stiff_share))
    if report.laminate:
        figure(layout, "Model", "Laminate")
    if case.load_fraction < 1:
        figure(layout, "Carries", f"{case.load_fraction:.0%} of load")
    if case.buckling_factor and case.load_fraction:
        times = f"at {float(f'{case.buckling_factor:.3g}'):,g} × load"
        figure(layout, "Buckles", "never" if case.buckling_factor < 0 else times)
    if report.mesh_change >= 0:
        figure(layout, "Verify Changed", wording.percent(report.mesh_change))
    if report.stress_change >= 0:
        figure(layout, "Stress Changed", wording.percent(report.stress_change))


class DIFFSTRIPES_PT_details(Folded):
    bl_label = "Details"
    bl_parent_id = "DIFFSTRIPES_PT_result"
    locked_while_solving = False

    @classmethod
    def poll(cls, context: Context) -> bool:
        if not super().poll(context):
            return False
        design = context.object.diffstripes
        return bool(design.report.cases) and case_and_step.earlier_step(design) is None

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        case = design.report.cases[case_and_step.case_number(design)]
        run_button(layout, "verify", "Verify")
        if case.buckling_factor > 0:
            _modifier_slider(layout, design.id_data, geometry_nodes.BUCKLING, "Buckling")
        figures = layout.column(align=True)
        _draw_figures(figures, design.report, case)
        figure(figures, "Stretch", wording.percent(case.largest_strain))
        figure(figures, "Stress", wording.pressure(case.largest_stress))
        figure(figures, "Energy", wording.prefixed(case.energy, "J"))
        if case.modulus:
            figure(
                figures,
                f"Stiffness at {math.degrees(case.direction):.0f}°",
                wording.pressure(case.modulus),
            )
        figures = layout.column(align=True)
        if design.report.regions:
            figures.label(text="Size of Each Region", icon="GROUP_VERTEX")
        for region in design.report.regions:
            figure(figures, region.name, size_text(region.area, region.length))
        for number, (pin, reaction) in enumerate(zip(design.pins, case.reactions, strict=False), 1):
            figures = layout.column(align=True)
            figures.label(text=f"Pin {number} Pushes With", icon=PINS.kind(pin.kind).icon)
            for axis, force in zip("XYZ", reaction.force, strict=True):
                noise = abs(force) < 1e-5 * reaction.force.length
                figure(figures, axis, wording.prefixed(0 if noise else force, "N"))
            figure(figures, "Twist", wording.prefixed(reaction.moment.length, "N·m"))
