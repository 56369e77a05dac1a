"""What a design still lacks before Simulate or Optimize, each with its remedy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from bpy.types import Object, PropertyGroup

from ...core.errors import InputError
from ..design.shaping import one_filament
from ..fields.field import in_use
from ..kinds import ITEM_LISTS
from ..kinds.base import ItemList, Kind
from ..kinds.goals import GOALS
from ..kinds.loads import LOADS
from ..mesh import baking, fit_check
from ..mesh.viewport_mesh import ViewportMesh
from .redraw_cache import remembered

_LIKELY_SIZES = (0.002, 10.0)  # metres


class Button:
    def __init__(self, operator: str, label: str, **settings: object) -> None:
        self.operator, self.label, self.settings = operator, label, settings


@dataclass(frozen=True)
class Lack:
    text: str
    buttons: tuple[Button, ...] = ()  # that put it right
    kind: str = "step"  # or a "fault", a "doubt", a missing "region" or a missing "goal"


PREPARE = Button("prepare_mesh", "Prepare Mesh")
LIGHT = Button("make_light", "Make It Light")
_GOALS = (
    Button("add_goal", "Make It Stiff", kind="STIFFEN", shaped=True),
    Button("add_goal", "Make It Flexible", kind="SOFTEN"),
)


def _fault(text: str) -> Lack:
    return Lack(text, kind="fault")


def _doubt(text: str, *buttons: Button) -> Lack:
    return Lack(text, buttons, "doubt")


def lacks(obj: Object) -> list[Lack]:
    try:
        seen = remembered(ViewportMesh, obj)
    except InputError as error:
        return [_fault(str(error))]
    if not seen.in_metres.areas.sum() > 0:
        return [_fault("The mesh has no faces. Give it a surface.")]
    design = obj.diffstripes
    found = [*_of_mesh(obj, seen), *_of_mechanics(obj, seen)]
    for group in ITEM_LISTS:
        for number, (kind, row) in enumerate(group.rows(design), 1):
            name = f"{group.noun.title()} {number}"
            found += [_fault(f"{name} {fault}.") for fault in _faults(group, kind, row, seen)]
    if not any(goal.weight for goal in design.goals):
        goals = (LIGHT, _GOALS[0]) if one_filament(design) else _GOALS
        found.append(Lack("Optimize needs a goal.", goals, "goal"))
    pushed = {load.case for kind, load in LOADS.rows(design) if kind.in_job.pushes}
    doubts = (
        kind.in_job.doubt(bool(pushed & {"", goal.case} if goal.case else pushed))
        for kind, goal in GOALS.rows(design)
        if goal.weight
    )
    found += map(_doubt, filter(None, dict.fromkeys(doubts)))
    return found


def _of_mesh(obj: Object, seen: ViewportMesh) -> Iterator[Lack]:
    design, metres = obj.diffstripes, seen.placement.metres
    size = metres * seen.extent.max()
    if not _LIKELY_SIZES[0] < size < _LIKELY_SIZES[1]:
        yield _doubt(f"Is the part really {size:.3g} m across?", Button("set_size", "Set Size…"))
    later = [m for m in obj.modifiers if m.type == "SOLIDIFY" and m.show_viewport]
    if later := [m.name for m in later if m not in baking.modifiers_of(obj)]:
        yield _doubt(
            f"{later[0]} only changes the look. Move it above DiffStripes to set the wall."
        )
    if unseen := baking.unbaked(obj):
        yield _doubt(f"The simulation leaves out {', '.join(unseen)} so far.", PREPARE)
    elif design.wall == "SOLID" and not design.from_solid:
        yield _doubt("The middle of the solid's wall is not found yet.", PREPARE)
    elif not design.auto_refine and not design.report.settings_digest:
        fault = fit_check.misfit(obj, seen.placement, seen.in_metres)
        if fault:
            yield _doubt(f"The mesh is too {fault} for the stripes.", PREPARE)


def _of_mechanics(obj: Object, seen: ViewportMesh) -> Iterator[Lack]:
    design = obj.diffstripes

    def selecting(text: str, noun: str) -> Lack:
        if obj.mode == "EDIT" and obj.data.total_vert_sel:
            return Lack(text, (Button(f"add_{noun}", f"{noun.title()} Selection"),), "region")
        if obj.mode == "EDIT":
            return Lack(f"{text} Select the vertices to {noun}.", kind="region")
        pick = Button("pick_region", f"Pick Where to {noun.title()}", row=noun.upper(), new=True)
        return Lack(text, (pick,), "region")

    # Several loads may balance each other.
    kinds = [kind for kind, _ in LOADS.rows(design)]
    if not design.pins and len(kinds) < 2 and all(kind.needs_pin for kind in kinds):
        yield selecting("Nothing holds the part.", "pin")
    fixed = [pin for pin in design.pins if pin.kind == "CLAMP" and all(pin.axes) and not pin.case]
    held = np.concatenate([[], *(seen.members(pin.vertex_group) for pin in fixed)])
    if not kinds and not any(any((*pin.move, *pin.rotate)) for pin in design.pins):
        yield selecting("Nothing loads the part.", "load")
    for number, load in enumerate(design.loads, 1):
        members = seen.members(load.vertex_group)
        if len(members) and np.isin(members, held).all():
            yield _doubt(f"Load {number} acts only on pinned vertices. Pick either again.")


def _faults(group: ItemList, kind: Kind, row: PropertyGroup, seen: ViewportMesh) -> Iterator[str]:
    for field in in_use(kind.fields, row):
        value = getattr(row, field.prop)
        if field.prop in kind.needs and not value:
            yield f"needs {kind.needs[field.prop]}. Choose one under {group.name.title()}"
        elif field.names_region and not len(seen.members(value)):
            if value in seen.weights:
                yield f'has the empty group "{value}". Paint it, or assign vertices to it'
            else:
                yield f'has lost its group "{value}". Choose another, or remove it'
