"""The rows of a design's lists. Which properties a kind uses is in kinds.py."""
# mypy: disable-error-code="valid-type"

from bpy.types import PropertyGroup

from ..kinds import GOALS, LOADS, PINS
from .makers import axes, choice, number, offset, text, vector

_TARGETS = [
    ("UNIFORM", "Uniform", "The same movement everywhere in the region", 0),
    ("RAMP", "Ramp", "A movement that changes evenly from one end of the region to the other", 1),
    ("ATTRIBUTE", "Attribute", "A movement for each vertex, from a vector attribute", 2),
]


class _OnRegion:
    vertex_group: text(
        "Group", "The vertices with a weight of 0.5 or more in this group. Empty: the whole mesh"
    )


class DiffStripesPin(_OnRegion, PropertyGroup):
    kind: choice("Kind", "How the region is held", PINS.enum_items())
    axes: axes("Axes", "The world axes along which the region is held")


class DiffStripesLoad(_OnRegion, PropertyGroup):
    kind: choice("Kind", "What acts on the region", LOADS.enum_items())
    force: vector("Force (N)", "The total force on the region, in newtons along the world axes")


class DiffStripesGoal(_OnRegion, PropertyGroup):
    kind: choice("Kind", "What to optimise for", GOALS.enum_items())
    weight: number("Weight", "How much this goal counts beside the others", default=1.0)
    axes: axes("Axes", "The world axes along which the movement has to match")
    target: choice("Target", "How the wanted movement is given", _TARGETS)
    displacement: offset("Move", "The wanted movement in the world; for a ramp, at its start")
    end_displacement: offset("End", "The wanted movement at the end of the ramp")
    ramp: vector("Ramp", "The world direction from the ramp's start to its end", default=(1, 0, 0))
    attribute: text("Attribute", "The vertices' wanted movements, in the object's own space")
