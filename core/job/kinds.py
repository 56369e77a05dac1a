"""Pins, loads and goals. A new kind is one class, added to the union below its group."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from ..arrays import Floats
from . import values
from .regions import Vector
from .schema import Place, Table, setting


class Kind(Table):
    tag = "kind"


@dataclass(frozen=True, kw_only=True)
class _Support(Kind):
    region: str = setting(values.text)
    axes: str = setting(values.axes, "xyz")


class Clamp(_Support):
    """Holds both faces of the shell."""

    kind: ClassVar[Literal["clamp"]] = "clamp"


class Hinge(_Support):
    """Holds the mid-surface, and lets the shell turn about it."""

    kind: ClassVar[Literal["hinge"]] = "hinge"


Pin: TypeAlias = Clamp | Hinge


@dataclass(frozen=True, kw_only=True)
class Force(Kind):
    """A total in newtons, spread evenly over the region."""

    kind: ClassVar[Literal["force"]] = "force"
    region: str = setting(values.text)
    vector: Vector = setting(values.vector("force"))


Load: TypeAlias = Force


@dataclass(frozen=True, kw_only=True)
class Stiffen(Kind):
    """Give way to the loads as little as possible."""

    kind: ClassVar[Literal["stiffen"]] = "stiffen"
    weight: float = setting(values.weight, 1.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Match(Kind):
    """Move a region by `displacement`, which goes linearly to `end_displacement` along `ramp`."""

    kind: ClassVar[Literal["match"]] = "match"
    region: str = setting(values.text)
    axes: str = setting(values.axes, "xyz")
    displacement: Vector | Floats = setting(
        values.or_per_vertex(values.vector("length")), per_vertex=True
    )
    ramp: Vector | None = setting(values.direction, None)
    end_displacement: Vector | None = setting(values.vector("length"), None)
    weight: float = setting(values.weight, 1.0)

    def check(self, place: Place) -> None:
        if (self.ramp is None) != (self.end_displacement is None):
            raise place.error("ramp and end_displacement go together. Give both or neither")
        if self.ramp is not None and isinstance(self.displacement, np.ndarray):
            raise place.error("a ramp starts from one displacement, [x, y, z], not from an array")


Goal: TypeAlias = Stiffen | Match
