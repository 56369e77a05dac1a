"""The kinds of loads."""
# mypy: disable-error-code="valid-type"

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from bpy.types import PropertyGroup
from mathutils import Vector

from ...core.amounts import GRAVITY, significant
from ...core.job.kinds import Load
from ...core.numerics.arrays import Floats, norm, unit
from ..blender import glyphs
from ..blender import property_makers as prop
from ..blender.glyphs import Lines
from ..blender.property_makers import FROM_JOB
from ..fields import linked_objects
from ..fields import quantities as q
from ..fields.field import Field, Switch, one_of, optional
from .base import CASE, MOVE, REGION, ItemList, KindInCase
from .marked_region import LOAD, MarkedRegion

LOADS = ItemList("load", "What acts on the region", Load)


def _weight(load: PropertyGroup) -> float:
    return (load.strength if load.aim else load.force.length) / GRAVITY


def _set_weight(load: PropertyGroup, kilograms: float) -> None:
    way = load.force.normalized() if load.force.length else Vector((0, 0, -1))
    load.strength, load.force = GRAVITY * kilograms, GRAVITY * kilograms * way


@LOADS.add
class Force(KindInCase):
    number, icon = 0, "FORCE_FORCE"
    force: prop.vector("Force (N)", FROM_JOB)
    aim: prop.other_object("Aim At", "The force points from the region's centre to this object")
    strength: prop.number("Force (N)", "The size of the aimed force, in newtons", precision=3)
    kilograms: prop.number(
        "Weight (kg)",
        "The force's size as a weight. It keeps its direction",
        precision=3,
        get=_weight,
        set=_set_weight,
    )
    aliases = {"force": "kilograms", "strength": "kilograms"}
    fields = (
        REGION,
        Field("force", q.NUMBER, one_of("aim", None), key="vector"),
        Field("strength", linked_objects.AIMED_FORCE, lambda row: row.aim is not None, "vector"),
        Switch("aim", lambda _: None),
        CASE,
    )
    powers = {"force": 2, "strength": 2}
    needs_pin, has_arrow, empty_name = True, True, "aim"

    def gentle(self, force: float, size: float) -> Mapping[str, Any]:
        return {"force": (0, 0, -significant(force, 1))}

    def hand_to_empty(self, row: PropertyGroup, size: float) -> Floats:
        force = np.array(row.force)
        row.strength = row.strength if row.aim else norm(force)
        return 0.25 * size * (unit(force) if force.any() else np.array([0.0, 0, -1]))

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        yield Lines(region.dots(0.005), LOAD)
        if row.aim:
            yield region.push(row.aim.matrix_world.translation[:] - region.at_rest.mean(axis=0))
        else:
            yield region.push(row.force)


@LOADS.add
class Moment(KindInCase):
    number, icon = 1, "FORCE_VORTEX"
    moment: prop.vector("Twist (N·m)", FROM_JOB)
    fields = (REGION, Field("moment", key="vector"), CASE)
    powers = {"moment": 3}
    needs_pin, unit = True, "N·m"

    def gentle(self, force: float, size: float) -> Mapping[str, Any]:
        return {"moment": (0, significant(force * size, 1), 0)}

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        yield Lines(region.dots(0.005), LOAD)
        if any(row.moment):
            yield region.twist(region.centre, row.moment)


@LOADS.add
class Gravity(KindInCase):
    number, icon = 2, "SORT_ASC"
    gravity: prop.vector("g (m/s²)", FROM_JOB, default=(0, 0, -GRAVITY))
    fields = (Field("gravity", key="vector"), CASE)
    needs_pin = True

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        yield region.push(row.gravity)


@LOADS.add
class Pressure(KindInCase):
    number, icon = 3, "FORCE_WIND"
    pressure: prop.number("kPa", FROM_JOB, min=-1e12, precision=3)
    sealed: prop.flag("Sealed", FROM_JOB)
    fields = (REGION, Field("pressure", q.KILO, key="value"), Field("sealed", q.PLAIN), CASE)

    def gentle(self, force: float, size: float) -> Mapping[str, Any]:
        return {"pressure": significant(3 * force / size**2 / 1e3, 1)}

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        """On the side of the normals, which is the one that is seen."""
        shown, few = region.mesh.shown, region.few()
        ways = 0.06 * region.size * np.sign(row.pressure) * shown.normals[few]
        tails = shown.vertices[few] - (row.pressure < 0) * ways
        yield Lines(glyphs.arrows(tails, ways, region.size), LOAD)


@LOADS.add
class Contact(KindInCase):
    number, icon = 4, "MOD_PHYSICS"
    obstacle: prop.other_object("Obstacle", FROM_JOB)
    inside: prop.flag("Inside", FROM_JOB)
    move: prop.offset("Move", FROM_JOB)
    use_offset: prop.flag("Offset", "Start the obstacle away from where its object stands")
    offset: prop.offset("Offset", FROM_JOB)
    fields = (
        REGION,
        Field("obstacle", linked_objects.OBSTACLE, key="mesh"),
        Field("inside", q.PLAIN),
        MOVE,
        *optional("offset", q.LENGTH),
        CASE,
    )
    needs = {"obstacle": "an obstacle"}

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        if row.obstacle:
            yield region.movement(np.array(row.obstacle.matrix_world.translation), row.move)


@LOADS.add
class Tile(KindInCase):
    number, icon = 5, "MESH_GRID"
    strain: prop.number("Stretch", FROM_JOB, default=0.05, min=1e-6, max=1, step=1)
    directions: prop.whole("Directions", FROM_JOB, default=8, min=1, max=72)
    fields = (Field("strain"), Field("directions", q.PLAIN))


_STRETCHED = [
    ("SOFT", "Soft", FROM_JOB, 0),
    ("STIFF", "Stiff", FROM_JOB, 1),
]
_PERCENT = {"min": -50, "max": 100, "precision": 1}


@LOADS.add
class Prestretch(KindInCase):
    number, icon = 6, "FULLSCREEN_EXIT"
    stretched: prop.choice("Material", FROM_JOB, _STRETCHED)
    stretch: prop.number("Stretch", FROM_JOB, default=30, subtype="PERCENTAGE", **_PERCENT)
    uneven: prop.flag("Uneven", "It was stretched more one way than the other")
    stretches: prop.vector(
        "Along, Across (%)",
        "The stretch in the direction, and across it",
        default=(30, 0),
        size=2,
        subtype="NONE",
        **_PERCENT,
    )
    along: prop.vector("Direction", FROM_JOB, default=(1, 0, 0))
    fields = (
        Field("stretched", q.CHOICE, key="material"),
        Switch("uneven", lambda load: "along" in load),
        Field("stretch", q.PERCENT, one_of("uneven", False), key="strain"),
        Field("stretches", q.PERCENT, one_of("uneven", True), key="strain"),
        Field("along", q.NUMBER, one_of("uneven", True)),
        CASE,
    )
