"""The section that checks a design and sends it to a printer or a cutter."""

from typing import Any

import bpy
from bpy.types import Object, PropertyGroup, UILayout

from ...design import wording
from ...fields import job_tables
from ...results.print_marks import FINDINGS, current_findings, current_laying, marks_of
from .. import messages, next_step
from ..operators.printing.export import FORMAT_ITEMS
from ..redraw_cache import remembered
from .base import Folded, draw_fields, paragraph

# Icons in the colours of the marks.
_ICONS = {
    "narrow": "COLLECTION_COLOR_01",
    "islands": "COLLECTION_COLOR_04",
    "crossing": "COLLECTION_COLOR_07",
    "astray": "COLLECTION_COLOR_02",
}


def draw_findings(layout: UILayout, obj: Object) -> None:
    if not (marks := marks_of(obj)):
        return
    findings = marks[FINDINGS]
    faults = {fault: text for fault, text in findings["faults"].items() if text}
    if current_findings(obj) is None:
        if faults:  # their marks are still seen
            box = layout.box().column()
            paragraph(box, "Settings have changed since the print was checked.", "INFO")
            box.operator("diffstripes.clear_check")
        return
    box = layout.box().column()
    if mended := findings.get("mended"):
        paragraph(box, mended, "MODIFIER")
    masses = wording.filament(obj.diffstripes, findings["masses"])
    verdict = "" if faults else "No faults found. "
    paragraph(box, f"{verdict}Uses {masses}.", "INFO" if faults else "CHECKMARK")
    for fault, text in faults.items():
        paragraph(box, messages.worded(text), _ICONS[fault])
        if fault in findings.get("mendable", ""):
            button = box.operator("diffstripes.mend_print", icon="MODIFIER")
            button.fault, button.nozzle = fault.upper(), findings["nozzle"]
    if laying := current_laying(obj):
        _draw_laying(box := layout.box().column(), laying)
        offered = any(next_step.LAY in lack.buttons for lack in remembered(next_step.advice, obj))
        if not (laying["is_set"] or offered):
            box.operator("diffstripes.lay_on_bed", icon="SNAP_NORMAL")


def _draw_laying(box: UILayout, laying: Any) -> None:
    first, *others, support = laying["notes"].splitlines()
    paragraph(box, first, "CHECKMARK" if laying["is_set"] else "SNAP_NORMAL")
    for note in others:
        paragraph(box, note, "BLANK1")
    paragraph(box, support, "COLLECTION_COLOR_03" if laying["needs_support"] else "BLANK1")


class DIFFSTRIPES_PT_export(Folded):
    bl_label = "Print"

    def draw_design(self, layout: UILayout, design: PropertyGroup) -> None:
        marks = marks_of(design.id_data)
        last_used = bpy.context.window_manager.operator_properties_last("diffstripes.check_print")
        owner, key = (design, "nozzle_mm") if design.nozzle_mm else (last_used, "nozzle")
        layout.prop(owner, key)
        nozzle = getattr(owner, key)
        draw_fields(layout, job_tables.UP, design)
        row = layout.row(align=True)
        row.operator("diffstripes.check_print").nozzle = nozzle
        if marks:
            row.operator("diffstripes.clear_check", text="", icon="X")
        layout.operator("diffstripes.make_solids").nozzle = nozzle
        layout.label(text="Export", icon="EXPORT")
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for key, label, *_ in FORMAT_ITEMS:
            button = grid.operator("diffstripes.export_print", text=label)
            button.format, button.nozzle = key, nozzle
