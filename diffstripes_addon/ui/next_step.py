"""The one thing to do next with a design, on the way from its mesh to its print."""

from bpy.types import Object

from ..design import wording
from ..design.shaping import built, is_open, is_ribbed
from ..kinds.goals import GOALS
from ..mesh.viewport_mesh import ViewportMesh
from ..results import print_marks, staleness
from ..running import costs
from . import checklist
from .checklist import Button, Lack
from .redraw_cache import remembered

SIMULATE = Button("simulate", "Simulate")
OPTIMIZE = Button("optimize", "Optimize")
_TO_OPTIMIZE = Lack("Let the stripes change to meet the goal.", (OPTIMIZE,))
_TO_LIGHTEN = Lack("Say what it carries, and how far it may sag.", (checklist.LIGHT,))
_GENERATE = Button("generate_stripes", "Generate Stripes")
LAY = Button("lay_on_bed", "Lay on Bed")
_EXPORT = Button("export_print", "Export 3MF…", format="3MF")


def cost(obj: Object) -> costs.Cost:
    return costs.of(obj, remembered(ViewportMesh, obj))


def cost_text(obj: Object) -> str:
    foreseen = remembered(cost, obj)
    simulate, optimize = map(wording.duration, (foreseen.simulate, foreseen.optimize))
    vertices = float(f"{foreseen.vertices:.2g}")
    return f"About {vertices:,.0f} vertices: {simulate} to simulate, {optimize} to optimise."


def change(obj: Object) -> str:
    return staleness.change_since_result(obj, remembered(ViewportMesh, obj).weights)


def is_unfinished(obj: Object) -> bool:
    """Only an optimisation's last result has its buckling load."""
    design = obj.diffstripes
    checked = (case.buckling_factor or case.curve or case.modulus for case in design.report.cases)
    return bool(design.buckling and design.report.steps and not all(checked))


def advice(obj: Object) -> list[Lack]:
    """The doubts, and then the next step unless a fault is in its way."""
    design, found = obj.diffstripes, remembered(checklist.lacks, obj)
    if design.auto_refine and not design.report.settings_digest:  # the first step sees to these
        found = [lack for lack in found if checklist.PREPARE not in lack.buttons]
    shown = [lack for lack in found if lack.kind in ("doubt", "fault")]
    if any(lack.kind == "fault" for lack in shown):
        return shown
    return [*shown, _step(obj, {lack.kind: lack for lack in reversed(found)})]


def _sag_is_limited(obj: Object) -> bool:
    """As Make It Light left it."""
    design = obj.diffstripes
    return [row.most for row in design.constraints if row.kind == "TRAVEL"] == [design.sag]


def _step(obj: Object, missing: dict[str, Lack]) -> Lack:
    report, changed = obj.diffstripes.report, remembered(change, obj)
    if obj.mode == "EDIT" and "region" in missing:
        return missing["region"]
    design = obj.diffstripes
    goals, light = [kind.in_job for kind, _ in GOALS.rows(design)], None
    if (is_ribbed(design) or not built(design).striped) and not goals:
        light = missing.get("region", _TO_LIGHTEN)  # its stripes depend on the pins and loads
    elif goals and all(each.lightens for each in goals) and (changed or not report.steps):
        light = missing.get("region", _TO_LIGHTEN if _sag_is_limited(obj) else _TO_OPTIMIZE)
    if light:
        return light
    if not report.settings_digest:
        return Lack("The part has no stripes yet.", (_GENERATE,))
    # Each new pin and load changes openwork, and Simulate lays it anew.
    if changed and not report.dofs and not is_open(obj.diffstripes):
        return Lack(f"{changed} changed since these stripes were laid.", (_GENERATE,))
    if "region" in missing:
        return missing["region"]
    if changed and "goal" not in missing and not report.steps and obj.diffstripes.trim:
        return _TO_OPTIMIZE  # which simulates its start anyway
    if changed and report.dofs:
        return Lack(f"{changed} changed since this result.", (SIMULATE,))
    if not report.dofs:
        return Lack("See how it moves, and whether it holds.", (SIMULATE,))
    if is_unfinished(obj):
        return Lack("The run was stopped before it checked for buckling.", (SIMULATE,))
    if "goal" in missing:
        return missing["goal"]
    if not report.steps:
        return _TO_OPTIMIZE
    if any(0 < case.safety_factor < 1 or case.load_fraction < 1 for case in report.cases):
        return Lack("It does not hold. Raise Thickness under Shell, or lower the load.")
    if print_marks.current_findings(obj) is None:
        return Lack("See whether it prints.", (Button("check_print", "Check Print"),))
    laying = print_marks.current_laying(obj)
    if laying and not laying["is_set"] and not obj.diffstripes.use_up:
        return Lack("Lay it on the bed as proposed below, or save it as it lies.", (LAY, _EXPORT))
    return Lack("Save it for a slicer.", (_EXPORT,))
