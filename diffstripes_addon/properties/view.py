"""Which part of a result is shown, and the brush."""
# mypy: disable-error-code="valid-type"

from typing import Any

from bpy.types import Context, PropertyGroup

from ..blender import viewports
from ..blender.property_makers import choice, flag, number, whole
from ..results import case_and_step, wall

_COLOURS = [
    ("MATERIALS", "Materials", "The soft and the stiff bands", 0),
    ("DISPLACEMENT", "Movement", "How far each point moves", 1),
    ("STRAIN", "Stretch", "How much the material is stretched at each point", 2),
    ("STRESS", "Stress", "How hard the material works at each point, as force for each area", 3),
    (
        "STRENGTH_USED",
        "Strength Used",
        "How near each point is to breaking. It fails at 100%, and grey is unknown",
        5,
    ),
    (
        "ENERGY_DENSITY",
        "Energy",
        "Where the part stores the work of the loads, as a spring does",
        4,
    ),
    ("FORM_DISTANCE", "Distance from Form", "How far each point stays from a Form goal", 6),
]
_case_items: dict[tuple[str, ...], list[Any]] = {}  # Blender needs Python to keep these strings


def _cases(view: PropertyGroup, _: Context) -> list[Any]:
    names = tuple(case.name or "Default" for case in view.id_data.diffstripes.report.cases)
    items = [(str(n), name, "A load case", n) for n, name in enumerate(names or ["Default"])]
    return _case_items.setdefault(names, items)


def _refresh(view: PropertyGroup, _: Context) -> None:
    case_and_step.refresh(view.id_data)


def _recolour(view: PropertyGroup, context: Context) -> None:
    case_and_step.refresh(view.id_data)
    viewports.shade(context.screen, by_attribute=view.colour != "MATERIALS")


class DiffStripesView(PropertyGroup):
    case: choice("Case", "The load case that is shown", _cases, update=_refresh)
    colour: choice("Colour", "What the colours stand for", _COLOURS, update=_recolour)
    history: number(
        "History",
        "Go back through the optimisation, from its start at 0 to its result at 1",
        default=1.0,
        max=1.0,
        subtype="FACTOR",
        precision=2,
        update=_refresh,
    )
    before: flag(
        "Before",
        "Switch between the design that Optimize started from and its result",
        get=lambda view: view.history == 0,
        set=lambda view, on: setattr(view, "history", 0.0 if on else 1.0),
    )
    live: flag(
        "Live", "Simulate again after each stroke, and each change of a pin, load or setting"
    )
    live_design: flag(
        "Live Design",
        "Redraw the optimised pattern after each stroke, and each change of a pin, load or setting",
    )
    show_marks: flag("Marks", "Draw the pins, loads and targets on the part", default=True)
    show_caveats: flag("Caveats", "Say why the safety factor may be off")
    show_field: flag("Directions", "Draw the directions as short lines, even without a brush")
    show_wall: flag(
        "Wall",
        "Show the wall as thick as it prints. Without a window, it is shown once this is set",
        default=True,
        update=lambda view, _: wall.refresh(view.id_data),
    )
    show_charts: flag(
        "Charts",
        "Draw the charts of the run's progress, and of movement as the load rises",
        default=True,
    )


class DiffStripesBrush(PropertyGroup):
    radius: whole(
        "Radius", "The brush's radius on the screen", default=70, min=2, max=1000, subtype="PIXEL"
    )
    patch_radius: whole(
        "Patch", "The radius of the brush that picks a patch", default=24, min=4, subtype="PIXEL"
    )
    strength: number(
        "Strength", "How much a stroke changes", default=0.7, max=1.0, subtype="FACTOR"
    )
    use_pressure: flag("Pressure", "Let a tablet's pressure scale the strength", default=True)
