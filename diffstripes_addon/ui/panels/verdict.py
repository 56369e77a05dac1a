"""Will it hold, and is it better?"""

from bpy.types import PropertyGroup, UILayout

from ....core.study.verdict.safety_words import THIN_MARGIN
from ...results import case_and_step
from .. import messages
from .base import paragraph


def draw_verdict(layout: UILayout, design: PropertyGroup) -> None:
    """For the load case that is shown. Nothing for an earlier step, or without a result."""
    case = case_and_step.shown_case(design)
    if case is None or not case.verdict or case_and_step.earlier_step(design) is not None:
        return
    if design.report.plain_wins:
        _draw_comparison(layout, design.report)
    box = layout.box().column()
    box.use_property_split = False
    headline, *reasons = case.verdict.splitlines()
    _headline(box, case, headline)
    for reason in reasons:
        paragraph(box, reason)
    # A case that is not shown must not hide that it is the worse one.
    worst = min(design.report.cases, key=lambda each: each.safety_factor or 1.0)
    if (worst.safety_factor or 1.0) < min(case.safety_factor or 1.0, THIN_MARGIN):
        _headline(box, worst, worst.verdict.partition("\n")[0])
    if caveats := case.caveats.splitlines():
        shown, row = design.view.show_caveats, box.row()
        row.alignment = "LEFT"
        text, icon = (
            f"Why It May Be Off ({len(caveats)})",
            "DOWNARROW_HLT" if shown else "RIGHTARROW",
        )
        row.prop(design.view, "show_caveats", text=text, icon=icon, emboss=False)
        for caveat in caveats if shown else ():
            paragraph(box, messages.worded(caveat), "DOT")
    if design.report.comparison and not design.report.plain_wins:
        _draw_comparison(layout, design.report)
    if design.report.goals:
        box = layout.box().column()
    for goal in design.report.goals:
        reached, *others = goal.verdict.splitlines()
        paragraph(box, reached, "CON_TRACKTO")
        for line in others:
            paragraph(box, line, "BLANK1")


def _draw_comparison(layout: UILayout, report: PropertyGroup) -> None:
    box, (first, *others) = layout.box().column(), report.comparison.splitlines()
    paragraph(box, first, "ERROR" if report.plain_wins else "MOD_DECIM")
    for line in others:
        paragraph(box, line, "BLANK1")


def _headline(layout: UILayout, case: PropertyGroup, text: str) -> None:
    factor, column = case.safety_factor, layout.column()
    column.alert = 0 < factor < 1 or case.load_fraction < 1
    icon = "CHECKMARK" if factor >= THIN_MARGIN else "ERROR" if factor else "QUESTION"
    paragraph(
        column, f"{case.name}: {text}" if case.name else text, "CANCEL" if column.alert else icon
    )
