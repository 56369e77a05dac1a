"""The kinds of [[pins]]."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

from .. import values
from ..regions import Vector
from ..schema import Place, setting
from .base import WHOLE_PART, Kind


def _axes_or_none(value: Any, place: Place) -> str:
    return "" if value in ("", "none") else values.axes(value, place)


@dataclass(frozen=True, kw_only=True)
class _Moving(Kind):
    axes: str = setting(values.axes, "xyz")
    move: Vector | None = setting(values.vector("length"), None)

    def check(self, place: Place) -> None:
        loose = [
            a
            for a, x in zip("xyz", self.move or (0, 0, 0), strict=True)
            if x and a not in self.axes
        ]
        if loose:
            raise (place / "move").error(
                f"it moves along {loose[0]}, which is not held. Add it to axes"
            )


@dataclass(frozen=True, kw_only=True)
class _Support(_Moving):
    region: str = setting(values.text)
    rotate: Vector | None = setting(values.vector("angle"), None)
    centre: Vector | None = setting(values.vector("length"), None)


class Clamp(_Support):
    """Holds both faces of the shell."""

    kind: ClassVar[Literal["clamp"]] = "clamp"


class Hinge(_Support):
    """Holds the mid-surface, and lets the shell turn about it."""

    kind: ClassVar[Literal["hinge"]] = "hinge"


@dataclass(frozen=True, kw_only=True)
class Grip(_Moving):
    """Makes a region rigid. Its centre is held along `axes`, and it may turn about `turns`."""

    kind: ClassVar[Literal["grip"]] = "grip"
    region: str = setting(values.text)
    axes: str = setting(_axes_or_none, "")
    turns: str = setting(_axes_or_none, "xyz")
    centre: Vector | None = setting(values.vector("length"), None)

    def check(self, place: Place) -> None:
        super().check(place)
        if len(self.turns) == 2:
            raise (place / "turns").expected('"xyz", one axis or "none"', self.turns)


@dataclass(frozen=True, kw_only=True)
class Periodic(_Moving):
    """Joins the part's two edges across `along`. Their relative movement is held on `axes`."""

    kind: ClassVar[Literal["periodic"]] = "periodic"
    along: str = setting(values.choice("x", "y", "z"))
    axes: str = setting(_axes_or_none, "xyz")
    rotate: Vector | None = setting(values.vector("angle"), None)


@dataclass(frozen=True, kw_only=True)
class Foundation(Kind):
    """A bed of springs, along the normal or else along `axes`. `stiffness` is in Pa/m."""

    kind: ClassVar[Literal["foundation"]] = "foundation"
    region: str = setting(values.text, WHOLE_PART)
    stiffness: float = setting(values.number("bedding", above=0))
    axes: str | None = setting(values.axes, None)


Pin: TypeAlias = Clamp | Hinge | Grip | Periodic | Foundation
