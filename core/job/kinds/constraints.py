"""The kinds of [[constraints]]."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

from .. import values
from ..regions import Vector
from ..schema import Table, setting


@dataclass(frozen=True, kw_only=True)
class _OnRegion(Table):
    tag = "kind"
    region: str = setting(values.text)


class KeepStiff(_OnRegion):
    kind: ClassVar[Literal["stiff"]] = "stiff"


class KeepSoft(_OnRegion):
    kind: ClassVar[Literal["soft"]] = "soft"


class Lock(_OnRegion):
    """The optimiser leaves the region's directions as they are."""

    kind: ClassVar[Literal["lock"]] = "lock"


@dataclass(frozen=True, kw_only=True)
class Mirror(Table):
    """The pattern is symmetric about a plane across `axis`, by default the part's middle one."""

    tag = "kind"
    kind: ClassVar[Literal["mirror"]] = "mirror"
    axis: str = setting(values.choice("x", "y", "z"), "x")
    centre: Vector | None = setting(values.vector("length"), None)


Constraint: TypeAlias = KeepStiff | KeepSoft | Lock | Mirror
