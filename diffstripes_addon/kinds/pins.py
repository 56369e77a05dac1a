"""The kinds of pins."""
# mypy: disable-error-code="valid-type"

from collections.abc import Iterator

import numpy as np
from bpy.types import PropertyGroup

from ...core.job.kinds import Pin
from ..blender import property_makers as prop
from ..blender.glyphs import Lines
from ..blender.property_makers import FROM_JOB
from ..fields import quantities as q
from ..fields.field import Field, Switch, in_use, one_of, optional
from .base import AXES, AXIS_ITEMS, CASE, MOVE, REGION, ItemList, KindInCase
from .marked_region import PIN, MarkedRegion

PINS = ItemList("pin", "How the region is held", Pin)

_DRIVEN = one_of("driven", True)
_ROTATE = Field("rotate", q.unless_empty(q.NUMBER))
_TURNS = [
    ("XYZ", "Freely", "It may turn about any axis", 3),
    *((a, f"About {a}", f"Only about the world's {a} axis", n) for a, *_, n in AXIS_ITEMS),
    ("NONE", "Not at All", "It cannot turn", 4),
]


class _Pin(KindInCase):
    axes: prop.axes("Axes", FROM_JOB)
    move: prop.offset("Move", FROM_JOB)
    rotate: prop.vector("Rotate", FROM_JOB, subtype="EULER")
    use_centre: prop.flag("Own Centre", "Give the pivot, instead of taking the region's centre")
    centre: prop.offset("Centre", FROM_JOB)

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        yield Lines(region.dots(0.009, across=24), PIN)
        in_effect = {field.prop for field in in_use(self.fields, row) if len(region.members)}
        if "move" in in_effect and any(row.move):
            yield region.movement(region.at_rest.mean(axis=0), row.move)
        if "rotate" in in_effect and any(row.rotate):
            yield region.twist(region.at_rest.mean(axis=0), row.rotate)


class _Support(_Pin):
    driven: prop.flag("Moves", "Move or turn the region by a given amount")
    fields = (
        REGION,
        AXES,
        Switch("driven", lambda pin: bool({"move", "rotate", "centre"} & set(pin))),
        Field("move", MOVE.quantity, _DRIVEN),
        Field("rotate", _ROTATE.quantity, _DRIVEN),
        *optional("centre", q.LENGTH, _DRIVEN),
        CASE,
    )


@PINS.add
class Clamp(_Support):
    number, icon = 0, "PINNED"


@PINS.add
class Hinge(_Support):
    number, icon = 1, "UNPINNED"


@PINS.add
class Grip(_Pin):
    number, icon = 2, "RIGID_BODY"
    turns: prop.choice("Turns", FROM_JOB, _TURNS, default="XYZ")
    fields = (REGION, AXES, Field("turns", q.TURNS), MOVE, *optional("centre", q.LENGTH), CASE)
    starts_with = {"axes": (False, False, False)}


@PINS.add
class Periodic(_Pin):
    number, icon = 3, "MOD_ARRAY"
    along: prop.choice("Along", FROM_JOB, AXIS_ITEMS)
    fields = (Field("along", q.CHOICE), AXES, MOVE, _ROTATE, CASE)

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        height = region.at_rest[:, "XYZ".index(row.along)]
        ends = np.abs(height - height.min() - np.ptp(height) / 2) > 0.4999 * np.ptp(height)
        return super().mark(row, MarkedRegion(region.mesh, region.members[ends]))


@PINS.add
class Foundation(_Pin):
    number, icon = 4, "MOD_SOFT"
    bedding: prop.number("kPa/mm", FROM_JOB, default=10.0, min=prop.SMALLEST)
    use_axes: prop.flag("Own Axes", "Push back along world axes, instead of along the normal")
    fields = (REGION, Field("bedding", q.MEGA, key="stiffness"), *optional("axes", q.AXES), CASE)
    powers = {"bedding": -1}
