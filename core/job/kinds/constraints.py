"""The kinds of [[constraints]]."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from .. import values
from ..regions import Vector
from ..schema import Table, setting
from .base import WHOLE_PART, Kind


@dataclass(frozen=True, kw_only=True)
class _OnRegion(Table):
    tag = "kind"
    region: str = setting(values.text, doc="The region that it applies to")


class KeepStiff(_OnRegion):
    """Keep a region all of the stiff material."""

    kind: ClassVar[Literal["stiff"]] = "stiff"


class KeepSoft(_OnRegion):
    """Keep a region all of the soft material. In openwork, keep it open."""

    kind: ClassVar[Literal["soft"]] = "soft"


class Smooth(_OnRegion):
    """Keep a face as it was modelled: without ribs, waves, raised stripes or openings."""

    kind: ClassVar[Literal["smooth"]] = "smooth"


class Lock(_OnRegion):
    """Keep the directions of a region as they are. Its stripes may still slide sideways."""

    kind: ClassVar[Literal["lock"]] = "lock"


@dataclass(frozen=True, kw_only=True)
class Rim(_OnRegion):
    """Give the open edges of openwork another rim in a region, or none.

    A later one overrides an earlier one.
    """

    kind: ClassVar[Literal["rim"]] = "rim"
    width: float = setting(
        values.number("length", at_least=0), 0.0, doc="The width of the rim there. 0 leaves it out"
    )


@dataclass(frozen=True, kw_only=True)
class Mirror(Table):
    """Keep the pattern symmetric. The part must be symmetric; its vertices need not be."""

    tag = "kind"
    kind: ClassVar[Literal["mirror"]] = "mirror"
    axis: str = setting(
        values.choice("x", "y", "z"), "x", doc="The axis that the mirror stands across"
    )
    centre: Vector | None = setting(
        values.vector("length"),
        None,
        doc="A point of the mirror. By default it is the part's middle",
    )


@dataclass(frozen=True, kw_only=True)
class Safety(Table):
    """Keep the safety factor above a value, even if the goals suffer for it.

    It holds in every load case, and each material needs a strength.
    """

    tag = "kind"
    kind: ClassVar[Literal["safety"]] = "safety"
    factor: float = setting(
        values.number(above=0), 2.0, doc="The part must bear at least so many times its load"
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class Travel(Kind):
    """Keep every point of a region from moving further than a length."""

    kind: ClassVar[Literal["travel"]] = "travel"
    region: str = setting(values.text, WHOLE_PART, doc="The region that may not move far")
    most: float = setting(values.size, doc="The furthest that it may move")


Constraint: TypeAlias = KeepStiff | KeepSoft | Smooth | Lock | Rim | Mirror | Safety | Travel
