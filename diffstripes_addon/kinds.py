"""The kinds of pins, loads and goals. Menus, panels and both conversions are made from this.

A new kind is one row here, and its new properties in properties/items.py.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import quantities as q
from .fields import Field, Fields, Switch, one_of


@dataclass(frozen=True)
class Kind:
    number: int  # what .blend files store: never change or reuse one
    name: str  # in the job document
    label: str
    icon: str
    description: str
    fields: Fields


@dataclass(frozen=True)
class ItemList:
    name: str  # of the design's collection, and of the job's list
    noun: str  # for one item, in the names of operators
    kinds: tuple[Kind, ...]

    @property
    def active(self) -> str:
        """The design's property for the selected row."""
        return f"active_{self.noun}"

    def kind(self, name: str) -> Kind:
        return {kind.name: kind for kind in self.kinds}[name.lower()]

    def enum_items(self) -> list[tuple[str, str, str, str, int]]:
        return [(k.name.upper(), k.label, k.description, k.icon, k.number) for k in self.kinds]


def _target_of(goal: Mapping[str, Any]) -> str:
    if np.ndim(goal["displacement"]) == 2:
        return "ATTRIBUTE"
    return "RAMP" if "ramp" in goal else "UNIFORM"


_REGION = Field("vertex_group", q.REGION, key="region")
_AXES = Field("axes", q.AXES)
_WEIGHT = Field("weight")
_HELD = (_REGION, _AXES)
_FORCE = (_REGION, Field("force", key="vector"))
_MATCH = (
    _REGION,
    _AXES,
    Switch("target", _target_of),
    Field("displacement", q.LENGTH, one_of("target", "UNIFORM", "RAMP")),
    Field("end_displacement", q.LENGTH, one_of("target", "RAMP")),
    Field("ramp", q.NUMBER, one_of("target", "RAMP")),
    Field("attribute", q.TARGET_ATTRIBUTE, one_of("target", "ATTRIBUTE"), key="displacement"),
    _WEIGHT,
)

PINS = ItemList(
    "pins",
    "pin",
    (
        Kind(0, "clamp", "Clamp", "PINNED", "Hold in place, and keep from turning", _HELD),
        Kind(1, "hinge", "Hinge", "UNPINNED", "Hold in place, but leave free to turn", _HELD),
    ),
)
LOADS = ItemList(
    "loads",
    "load",
    (Kind(0, "force", "Force", "FORCE_FORCE", "A total force, spread evenly", _FORCE),),
)
GOALS = ItemList(
    "goals",
    "goal",
    (
        Kind(0, "stiffen", "Stiffen", "MOD_SOLIDIFY", "Yield least to the loads", (_WEIGHT,)),
        Kind(1, "match", "Match", "CON_TRACKTO", "Move by a given amount under the loads", _MATCH),
    ),
)
ITEM_LISTS = (PINS, LOADS, GOALS)
