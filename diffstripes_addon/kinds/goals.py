"""The kinds of goals."""
# mypy: disable-error-code="valid-type"

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from bpy.types import PropertyGroup

from ...core.job.kinds import Goal
from ...core.job.kinds.goals.modulus import PROFILES
from ...core.numerics.arrays import Floats, unit
from ..blender import glyphs, mesh_data
from ..blender import property_makers as prop
from ..blender.glyphs import Lines
from ..blender.placement import in_world
from ..blender.property_makers import FROM_JOB
from ..fields import linked_objects
from ..fields import quantities as q
from ..fields.field import Field, Fields, Switch, one_of, optional
from .base import AXES, CASE, REGION, ItemList, KindInCase
from .marked_region import TARGET, MarkedRegion

GOALS = ItemList("goal", "What to optimise for", Goal)

_COMMON = (Field("weight"), CASE)
_NAMED_PROFILE = one_of("profile", *map(str.upper, PROFILES))
_TARGETS = [
    ("UNIFORM", "Uniform", "The same movement everywhere in the region", 0),
    ("EMPTY", "Empty", "The movement from the region's centre to an object", 3),
    ("RAMP", "Ramp", "A movement that changes evenly from one end of the region to the other", 1),
    ("ATTRIBUTE", "Attribute", "A movement for each vertex, from a vector attribute", 2),
]
_SOURCES = [
    ("SHAPE_KEY", "Shape Key", "One of this mesh's shape keys", 0),
    ("OBJECT", "Object", "A deformed copy of this mesh, wherever its object stands", 1),
]
_PROFILES = [
    ("ISOTROPIC", "Isotropic", FROM_JOB, 0),
    ("ORTHOTROPIC", "Orthotropic", FROM_JOB, 1),
    ("TETRAGONAL", "Tetragonal", FROM_JOB, 2),
    ("TYPED", "Typed", "A list of stiffnesses, in even steps over half a turn from the angle", 3),
]


class _Goal(KindInCase):
    weight: prop.number("Weight", FROM_JOB, default=1.0)
    fields: Fields = _COMMON


class _ToPlaces(_Goal):
    """Wants each vertex of a region in a place."""

    axes: prop.axes("Axes", FROM_JOB)

    def places(self, row: PropertyGroup, region: MarkedRegion) -> Floats | None:
        """For every vertex of the mesh; None if they cannot be read now."""
        raise NotImplementedError

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        if (wanted := self.places(row, region)) is not None:
            points, few = region.mesh.shown.vertices, region.few()
            wanted = np.where(row.axes[:], wanted, points)[few]
            yield Lines(glyphs.diamonds(wanted, 0.007 * region.size), TARGET, 1.5, True)
            yield Lines(np.stack([points[few], wanted], axis=1), TARGET, 1, True)


@GOALS.add
class Stiffen(_Goal):
    number, icon = 0, "MOD_SOLIDIFY"


@GOALS.add
class Lighten(_Goal):
    number, icon, fields = 11, "MOD_DECIM", (Field("weight"),)


@GOALS.add
class Soften(_Goal):
    number, icon = 9, "MOD_SOFT"


def _target_of(goal: Mapping[str, Any]) -> str:
    if np.ndim(goal["displacement"]) == 2:
        return "ATTRIBUTE"
    return "RAMP" if "ramp" in goal else "UNIFORM"


@GOALS.add
class Match(_ToPlaces):
    number, icon = 1, "CON_TRACKTO"
    target: prop.choice("Target", "How the wanted movement is given", _TARGETS)
    displacement: prop.offset("Move", FROM_JOB)
    end_displacement: prop.offset("End", FROM_JOB)
    ramp: prop.vector("Ramp", FROM_JOB, default=(1, 0, 0))
    attribute: prop.text("Attribute", "The vertices' wanted movements, in the object's own space")
    aim: prop.other_object("Empty", "The region's centre should move to this object")
    fields = (
        REGION,
        AXES,
        Switch("target", _target_of),
        Field("displacement", q.LENGTH, one_of("target", "UNIFORM", "RAMP")),
        Field("end_displacement", q.LENGTH, one_of("target", "RAMP")),
        Field("ramp", q.NUMBER, one_of("target", "RAMP")),
        Field("attribute", q.TARGET_ATTRIBUTE, one_of("target", "ATTRIBUTE"), key="displacement"),
        Field("aim", linked_objects.PLACED_TARGET, one_of("target", "EMPTY"), key="displacement"),
        *_COMMON,
    )
    needs = {"attribute": "an attribute"}
    empty_name = "target"

    def hand_to_empty(self, row: PropertyGroup, size: float) -> Floats:
        row.target = "EMPTY"
        return np.array(row.displacement)

    def places(self, row: PropertyGroup, region: MarkedRegion) -> Floats | None:
        data, rest, placement = row.id_data.data, region.mesh.rest.vertices, region.mesh.placement
        if row.target == "EMPTY":
            centre = region.at_rest.mean(axis=0)
            return rest - centre + row.aim.matrix_world.translation[:] if row.aim else None
        if row.target == "ATTRIBUTE":
            moves = None if data.is_editmode else mesh_data.find_attribute(data, row.attribute)
            if moves is None or moves.shape != rest.shape:
                return None
            return rest + placement.to_world(moves) / placement.metres
        start, heights = np.array(row.displacement), region.at_rest @ row.ramp[:]
        if row.target == "UNIFORM" or not np.ptp(heights):
            return rest + start
        progress = (rest @ row.ramp[:] - heights.min()) / np.ptp(heights)
        return rest + start + progress[:, None] * (row.end_displacement[:] - start)


@GOALS.add
class Shape(_ToPlaces):
    number, icon = 2, "SHAPEKEY_DATA"
    source: prop.choice("From", "Where the wanted shape comes from", _SOURCES)
    shape_key: prop.text("Key", "The shape key to deform into. Leave its value at 0")
    shape_object: prop.mesh_object("Object", "A deformed copy of this mesh, or of its original")
    fields: Fields = (
        REGION,
        AXES,
        Switch("source", lambda _: "SHAPE_KEY"),
        Field("shape_key", linked_objects.SHAPE_KEY, one_of("source", "SHAPE_KEY"), key="mesh"),
        Field("shape_object", linked_objects.SHAPE_OBJECT, one_of("source", "OBJECT"), key="mesh"),
        *_COMMON,
    )
    needs = {"shape_key": "a shape key", "shape_object": "an object"}

    def places(self, row: PropertyGroup, region: MarkedRegion) -> Floats | None:
        if row.source == "SHAPE_KEY":
            local = mesh_data.shape_keys(row.id_data.data).get(row.shape_key)
        else:
            local = mesh_data.vertices(row.shape_object.data) if row.shape_object else None
        if local is None or len(local) != len(region.mesh.rest.vertices):
            return None
        return in_world(row.id_data, local)


@GOALS.add
class Form(Shape):
    number, icon = 10, "SPHERECURVE"
    fields = Shape.fields[2:]

    def places(self, row: PropertyGroup, region: MarkedRegion) -> None:
        return None


@GOALS.add
class Bend(_Goal):
    number, icon = 3, "MOD_SIMPLEDEFORM"
    angle: prop.angle("Angle", FROM_JOB, default=math.pi / 2, min=1e-6)
    along: prop.vector("Along", FROM_JOB, default=(1, 0, 0))
    towards: prop.vector("Towards", FROM_JOB, default=(0, 0, -1))
    stretch: prop.number("Stretch", FROM_JOB, default=1.0, min=1e-6)
    fields = (REGION, Field("angle"), Field("along"), Field("towards"), Field("stretch"), *_COMMON)

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        along, centre = unit(np.array(row.along)), region.at_rest.mean(axis=0)
        heights = (region.at_rest - centre) @ along
        arc = row.stretch * np.ptp(heights) * glyphs.unit_arc(along, row.towards, row.angle)
        yield Lines(glyphs.path(centre + heights.min() * along + arc, region.size), TARGET, 2, True)


@GOALS.add
class Distance(_Goal):
    number, icon = 4, "DRIVER_DISTANCE"
    other_group: prop.text("To Group", FROM_JOB)
    distance: prop.length("Distance", FROM_JOB, min=0.0)
    fields = (
        REGION,
        Field("other_group", q.REGION, key="other_region"),
        Field("distance", q.LENGTH),
        *_COMMON,
    )
    needs = {"other_group": "a second group"}

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        if len(others := region.mesh.members(row.other_group)):
            ends = np.array([region.centre, MarkedRegion(region.mesh, others).centre])
            diamonds = glyphs.diamonds(ends, 0.01 * region.size)
            yield Lines(np.concatenate([ends[None], diamonds]), TARGET, 2, True)


@GOALS.add
class Stiffness(_Goal):
    number, icon = 5, "FORCE_HARMONIC"
    stiffness: prop.number("N/mm", FROM_JOB, default=1.0, min=prop.SMALLEST)
    fields = (REGION, Field("stiffness", q.KILO), *_COMMON)
    powers = {"stiffness": 1}

    def mark(self, row: PropertyGroup, region: MarkedRegion) -> Iterator[Lines]:
        yield Lines(region.dots(0.004), TARGET, 1.5)


@GOALS.add
class Relax(_Goal):
    number, icon = 6, "MOD_CLOTH"


@GOALS.add
class Buckling(_Goal):
    number, icon = 7, "MOD_WARP"


def _profile_of(goal: Mapping[str, Any]) -> str:
    return goal["profile"].upper() if isinstance(goal["profile"], str) else "TYPED"


@GOALS.add
class Modulus(_Goal):
    number, icon = 8, "ORIENTATION_GIMBAL"
    profile: prop.choice("Profile", FROM_JOB, _PROFILES)
    moduli: prop.text("MPa", "The wanted stiffnesses, with spaces between", default="100 50")
    use_young_mpa: prop.flag(
        "Own Stiffness", "Give the stiffness, instead of keeping the start's mean"
    )
    young_mpa: prop.number("MPa", FROM_JOB, default=100.0, min=prop.SMALLEST)
    ratio: prop.number("Ratio", FROM_JOB, default=2.0, min=1e-6)
    profile_angle: prop.angle("Angle", FROM_JOB)
    fields = (
        Switch("profile", _profile_of),
        Field("profile", q.CHOICE, _NAMED_PROFILE),
        Field("moduli", q.MEGA_LIST, one_of("profile", "TYPED"), key="profile"),
        *optional("young_mpa", q.MEGA, _NAMED_PROFILE, key="young"),
        Field("ratio", q.NUMBER, one_of("profile", "ORTHOTROPIC", "TETRAGONAL")),
        Field("profile_angle", key="angle"),
        Field("weight"),
    )
