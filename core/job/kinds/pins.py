"""The kinds of [[pins]]."""

from dataclasses import dataclass
from typing import Any, ClassVar

from ...errors import InputError
from ...numerics.arrays import Floats
from .. import values
from ..regions import Vector
from ..schema import Place, setting, takes
from .base import WHOLE_PART, Acts, Surface, region_with_faces, vector_or_zero

_PIVOT = "The point that it turns about. By default that is the middle of the region"


@dataclass(frozen=True, eq=False, kw_only=True)
class Pin(Acts):
    holds_region: ClassVar[bool] = True  # It is fastened to its region, as a screw or a vice is.
    needs_line: ClassVar[bool] = False  # Its region must be narrow, or it could not turn.

    @property
    def repeats_along(self) -> str:
        """The axis along which it makes the part repeat, if any."""
        return ""

    @property
    def may_mirror(self) -> bool:
        """Whether it can stand for a plane of symmetry."""
        return False


@takes('letters of `xyz`, or `"none"`')
def _axes_or_none(value: Any, place: Place) -> str:
    return "" if value in ("", "none") else values.axes(value, place)


def _point(value: Vector | None) -> Floats | None:
    return None if value is None else vector_or_zero(value)


@dataclass(frozen=True, kw_only=True)
class _Moving(Pin):
    axes: str = setting(values.axes, "xyz", doc="The axes along which it is held")
    move: Vector | None = setting(
        values.vector("length"), None, doc="How far it is moved, along axes that are held"
    )

    def check(self, place: Place) -> None:
        moves = zip("xyz", self.move or (0, 0, 0), strict=True)
        if loose := [axis for axis, far in moves if far and axis not in self.axes]:
            raise (place / "move").error(
                f"it moves along {loose[0]}, which is not held. Add it to axes"
            )


@dataclass(frozen=True, kw_only=True)
class _Support(_Moving):
    deck_keys = "region axes move rotate centre"
    holds_both_faces: ClassVar[bool]
    region: str = setting(values.text, doc="The region that is held")
    rotate: Vector | None = setting(
        values.vector("angle"),
        None,
        doc="How far it is turned. This vector is the axis, and its length is the angle",
        in_file='An example is `[0, "15 deg", 0]`',
    )
    centre: Vector | None = setting(values.vector("length"), None, doc=_PIVOT)

    def build(self, part: Surface) -> Any:
        from ...shell.supports import pin

        path = vector_or_zero(self.move), vector_or_zero(self.rotate), _point(self.centre)
        return pin.Pin(part.region(self.region), self.axes, self.holds_both_faces, *path)


class Clamp(_Support):
    """Hold a region in place, and keep it from turning.

    It holds both faces of the wall. On one axis alone, it makes a plane of symmetry.
    """

    kind, holds_both_faces = "clamp", True

    @property
    def may_mirror(self) -> bool:
        return len(self.axes) == 1


class Hinge(_Support):
    """Hold a line in place, but let the part turn about it."""

    kind, holds_both_faces, needs_line = "hinge", False, True


@dataclass(frozen=True, kw_only=True)
class Grip(_Moving):
    """Tie a region into one rigid piece."""

    kind, deck_keys = "grip", "region axes move turns centre"
    region: str = setting(values.text, doc="The region that is rigid")
    axes: str = setting(
        _axes_or_none, "", doc="The axes along which its centre is held. By default there are none"
    )
    turns: str = setting(
        _axes_or_none,
        "xyz",
        doc="The axes that the rigid piece may turn about",
        in_file='Give all three, one, or `"none"`',
    )
    centre: Vector | None = setting(values.vector("length"), None, doc=_PIVOT)

    @property
    def twists(self) -> bool:
        return bool(self.turns)

    def check(self, place: Place) -> None:
        super().check(place)
        if len(self.turns) == 2:
            raise (place / "turns").expected('"xyz", one axis or "none"', self.turns)

    def build(self, part: Surface) -> Any:
        from ...shell.supports import grip

        vertices, move = part.region(self.region), vector_or_zero(self.move)
        if len(vertices) < 2:
            raise InputError(
                "a grip needs a region of at least two vertices. Enlarge it.", vertices
            )
        return grip.Grip(vertices, self.axes, self.turns, move, _point(self.centre))


@dataclass(frozen=True, kw_only=True)
class Periodic(_Moving):
    """Join two opposite edges, as if the part were repeated without end.

    Their vertices must match, and the stripes join across them.
    """

    kind, deck_keys, holds_region = "periodic", "along axes move", False
    along: str = setting(values.choice("x", "y", "z"), doc="The axis along which the part repeats")
    axes: str = setting(
        _axes_or_none,
        "xyz",
        doc="Along these axes the edges move apart by `move`, and along the others freely",
    )
    rotate: Vector | None = setting(
        values.vector("angle"),
        None,
        doc="A turn of one edge against the other, about this vector, by its length",
    )

    @property
    def repeats_along(self) -> str:
        return self.along

    def build(self, part: Surface) -> Any:
        from ...shell.supports.periodic import Seam, opposite_edges

        edges = opposite_edges(self.along, part.mesh)
        return Seam(*edges, vector_or_zero(self.move), vector_or_zero(self.rotate))


@dataclass(frozen=True, kw_only=True)
class Foundation(Pin):
    """Rest a region on a springy bed, such as foam."""

    kind, deck_keys = "foundation", "region stiffness axes"
    holds_region, acts_on_what_is_there = False, True
    region: str = setting(values.text, WHOLE_PART, doc="The region that lies on the bed")
    stiffness: float = setting(
        values.number("bedding", above=0),
        doc="The bed's pressure, divided by how deep the part sinks in",
    )
    axes: str | None = setting(
        values.axes, None, doc="The axes along which it pushes back. By default it is the normal"
    )

    def build(self, part: Surface) -> Any:
        from ...shell.loads import foundation

        vertices = region_with_faces(self.region, part)
        return foundation.Foundation(vertices, self.stiffness, self.axes)
