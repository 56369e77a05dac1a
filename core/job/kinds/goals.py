"""The kinds of [[goals]]."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from ...arrays import Floats
from .. import values
from ..regions import Vector
from ..schema import Place, setting
from .base import Kind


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
