"""The top of the tab: the next step, and the verdict."""

import bpy
from bpy.types import Context, Menu, Object, UILayout

from ....core.errors import InputError
from ...blender import viewports
from ...design import identity, migrations, wording
from ...fields import job_tables
from ...fields.field import in_use
from ...kinds.loads import LOADS
from ...mesh.viewport_mesh import ViewportMesh
from ...results import case_and_step
from ...running import active_run, live, recovery, variant_objects
from .. import checklist, messages, next_step
from ..redraw_cache import remembered
from .base import Sidebar, paragraph, run_button
from .printing import draw_findings
from .verdict import draw_verdict

_SHAPING = {"crossing": "Stripes Cross, Like a Net", "trim": "Only Where Needed"}
_ICONS = {"doubt": "QUESTION", "fault": "ERROR"}


def _draw_sources(layout: UILayout) -> None:
    layout.operator_menu_enum("diffstripes.add_preset", "preset", icon="PRESET")
    layout.operator("diffstripes.import_job", text="Import Job…", icon="IMPORT")
    if recovery.latest():
        layout.operator("diffstripes.recover_run", icon="RECOVER_LAST")


class DIFFSTRIPES_MT_design(Menu):
    """What is drawn, presets, job files, and removing the design"""

    bl_label = "Design"

    def draw(self, context: Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        if identity.is_design(context.object):
            for prop in ("show_wall", "show_marks", "show_field", "show_charts"):
                layout.prop(context.object.diffstripes.view, prop)
        if viewports.shows_metres(context.scene):
            layout.operator("diffstripes.show_millimetres")
        layout.separator()
        _draw_sources(layout)
        layout.operator("diffstripes.export_job", text="Export Job…", icon="EXPORT")
        layout.separator()
        layout.operator("diffstripes.remove_design", icon="X")


class DIFFSTRIPES_PT_design(Sidebar):
    bl_label = "DiffStripes"

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, context.object
        if run := active_run.current():  # here, so that it shows whatever is selected or folded
            row = layout.row(align=True)
            share, text = run.progress
            row.progress(factor=share, text=text)
            row.operator("diffstripes.stop", text="", icon="CANCEL")
        elif identity.is_design(obj):
            row = layout.row()
            row.operator("diffstripes.set_size", text=_size(obj), icon="FULLSCREEN_ENTER")
            row.menu("DIFFSTRIPES_MT_design", text="", icon="DOWNARROW_HLT")
        if not identity.is_design(obj):
            _draw_start(layout, obj)
        elif refusal := migrations.refusal(obj):
            paragraph(layout, refusal, "ERROR")
        else:
            try:
                _draw_design(layout, obj)
            except InputError as error:
                paragraph(layout, messages.worded(error), "ERROR")


def _size(obj: Object) -> str:
    try:
        seen = remembered(ViewportMesh, obj)
    except InputError:
        return "Size"
    return f"Size: {wording.length(seen.extent.max() * seen.placement.metres)}"


def _draw_start(layout: UILayout, obj: Object | None) -> None:
    if obj and identity.design_in_hand(obj):
        if variant_objects.FACTS in obj:
            layout.label(text=variant_objects.label(obj))
            button = layout.operator("diffstripes.pick_variant", icon="CHECKMARK")
            button.rank = obj[variant_objects.FACTS]["rank"]
        layout.operator("diffstripes.select_design", icon="BACK")
        if variant_objects.FACTS in obj:
            return
    elif obj is None or obj.type != "MESH":
        paragraph(layout, "Select a mesh, or start from a preset.")
    elif reason := identity.read_only(obj):
        paragraph(layout, f"{reason}.", "LINKED")
    layout.label(text="What do you print with?")
    row = _tall(layout)
    row.operator("diffstripes.make_design", text="One Filament").one_filament = True
    row.operator("diffstripes.make_design", text="Two")
    layout.operator("diffstripes.make_flat_print", text="Make Flat Print…", icon="SPHERECURVE")
    _draw_sources(layout.column(align=True))


def _draw_design(layout: UILayout, obj: Object) -> None:
    design = obj.diffstripes
    painting = "DIFFSTRIPES_OT_paint" in bpy.context.window.modal_operators
    if reason := identity.read_only(obj):
        paragraph(layout, f"{reason}.", "LINKED")
    elif not (active_run.is_locked(obj) or painting):
        _draw_advice(layout, obj)
    draw_findings(layout, obj)
    outcome = layout.column()
    outcome.active = not (painting or remembered(next_step.change, obj))
    gain, final = design.report.free_gain, case_and_step.earlier_step(design) is None
    if gain >= 0.01 and final and not active_run.current():
        box = outcome.box().column()
        paragraph(box, f"Other stripes would be about {gain:.0%} better.", "INFO")
        box.operator("diffstripes.free_design")
    verdict = outcome.column()
    verdict.active = not next_step.is_unfinished(obj)
    draw_verdict(verdict, design)
    for warning in design.report.warnings.splitlines():
        paragraph(outcome, messages.worded(warning), "ERROR")


def _draw_advice(layout: UILayout, obj: Object) -> None:
    design = obj.diffstripes
    for lack in remembered(next_step.advice, obj):
        if live.doing(obj) and lack.kind not in _ICONS:
            continue
        box = layout.box().column()
        paragraph(box, lack.text, _ICONS.get(lack.kind, "FORWARD"))
        forces = [load for kind, load in LOADS.rows(design) if kind.has_arrow]
        lightens = checklist.LIGHT in lack.buttons
        first_run = next_step.SIMULATE in lack.buttons and not design.report.steps
        if (first_run or lightens) and len(forces) == 1:
            box.prop(forces[0], "kilograms")  # the starting force is only a guess
        if lightens:
            box.prop(design, "sag")
        if next_step.OPTIMIZE in lack.buttons:
            for field in in_use(job_tables.SHAPING, design):
                box.prop(design, field.prop, text=_SHAPING[field.prop])
        for number, button in enumerate(lack.buttons):
            place = box if number or lack.kind in _ICONS else _tall(box)
            settings = place.operator(f"diffstripes.{button.operator}", text=button.label)
            for name, value in button.settings.items():
                setattr(settings, name, value)
    row = layout.row(align=True)
    run_button(row, "simulate", "Simulate")
    run_button(row, "optimize", "Optimize")
    row.prop(design.view, "live", text="", icon="PLAY")
    row.operator("diffstripes.export_print", text="", icon="EXPORT")
    if design.goals or design.view.live_design:
        layout.prop(design.view, "live_design", toggle=True, icon="SHADERFX")
    if doing := live.doing(obj):
        layout.label(text=doing, icon="PLAY")
    if fault := live.error(obj):
        paragraph(layout, messages.worded(fault), "ERROR")
    cost = layout.column()
    cost.active = False
    paragraph(cost, next_step.cost_text(obj))


def _tall(layout: UILayout) -> UILayout:
    row = layout.row()
    row.scale_y = 1.4
    return row
