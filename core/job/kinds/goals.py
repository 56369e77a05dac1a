"""The kinds of [[goals]]."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from ...numerics.arrays import Floats
from .. import values
from ..mesh_table import MeshSource, read_mesh_source
from ..regions import Vector
from ..schema import Place, setting, takes
from .base import WHOLE_PART, Kind

PROFILES = ("isotropic", "orthotropic", "tetragonal")


def _weight() -> float:
    return setting(values.weight, 1.0, doc="How much it counts beside the other goals")


@dataclass(frozen=True, kw_only=True)
class Stiffen(Kind):
    """Give way to the loads as little as possible, or resist a given movement the most."""

    kind: ClassVar[Literal["stiffen"]] = "stiffen"
    weight: float = _weight()


@dataclass(frozen=True, kw_only=True)
class Lighten(Kind):
    """Weigh as little as the `travel` and `safety` constraints allow. With neither, it keeps a
    safety factor of 2. It takes no other goal beside it."""

    kind: ClassVar[Literal["lighten"]] = "lighten"
    weight: float = _weight()


@dataclass(frozen=True, kw_only=True)
class Soften(Kind):
    """Give way to the loads as much as possible, or resist a given movement the least, with no less
    stiff material."""

    kind: ClassVar[Literal["soften"]] = "soften"
    weight: float = _weight()


@dataclass(frozen=True, eq=False, kw_only=True)
class Match(Kind):
    """Move a region by a given amount."""

    kind: ClassVar[Literal["match"]] = "match"
    region: str = setting(values.text, doc="What should move")
    axes: str = setting(values.axes, "xyz", doc="The axes that count")
    displacement: Vector | Floats = setting(
        values.or_per_vertex(values.vector("length")),
        per_vertex=True,
        doc="The wanted movement. An array is in metres",
    )
    ramp: Vector | None = setting(
        values.direction,
        None,
        doc="The target goes linearly across the region in this direction, to `end_displacement`",
    )
    end_displacement: Vector | None = setting(
        values.vector("length"),
        None,
        doc="The wanted movement at the end of `ramp`. Give both or neither",
    )
    weight: float = _weight()

    def check(self, place: Place) -> None:
        if (self.ramp is None) != (self.end_displacement is None):
            raise place.error("ramp and end_displacement go together. Give both or neither")
        if self.ramp is not None and isinstance(self.displacement, np.ndarray):
            raise place.error("a ramp starts from one displacement, [x, y, z], not from an array")


@dataclass(frozen=True, eq=False, kw_only=True)
class Shape(Kind):
    """Deform into a given shape."""

    kind: ClassVar[Literal["shape"]] = "shape"
    region: str = setting(values.text, WHOLE_PART, doc="What should match")
    axes: str = setting(values.axes, "xyz", doc="The axes that count")
    mesh: MeshSource = setting(
        read_mesh_source, doc="The shape, with the part's own vertices in their order"
    )
    weight: float = _weight()


@dataclass(frozen=True, eq=False, kw_only=True)
class Form(Kind):
    """Take a form, wherever it then lies: the two are compared after the best rigid motion."""

    kind: ClassVar[Literal["form"]] = "form"
    mesh: MeshSource | None = setting(
        read_mesh_source,
        None,
        doc="The form, with the part's own vertices in their order. Without it, `[mesh]` is the "
        "form, and the part is a flat print that is found for it",
    )
    weight: float = _weight()


@dataclass(frozen=True, kw_only=True)
class Bend(Kind):
    """Curl evenly into an arc."""

    kind: ClassVar[Literal["bend"]] = "bend"
    region: str = setting(values.text, WHOLE_PART, doc="What should curl")
    along: Vector = setting(
        values.direction, doc="The direction of its length, from the end where the curl starts"
    )
    towards: Vector = setting(values.direction, doc="The side that it curls to")
    angle: float = setting(values.number("angle", above=0), doc="How far it curls")
    stretch: float = setting(
        values.number(above=0), 1.0, doc="The factor by which its centre line grows"
    )
    weight: float = _weight()

    def check(self, place: Place) -> None:
        one, other = (np.divide(v, np.linalg.norm(v)) for v in (self.along, self.towards))
        if np.linalg.norm(np.cross(one, other)) < 1e-3:
            raise (place / "towards").error("it is parallel to along. Give a direction across it")


@dataclass(frozen=True, kw_only=True)
class Distance(Kind):
    """Bring the centres of two regions to a distance."""

    kind: ClassVar[Literal["distance"]] = "distance"
    region: str = setting(values.text, doc="One end")
    other_region: str = setting(values.text, doc="The other end")
    distance: float = setting(
        values.number("length", at_least=0), 0.0, doc="Wanted between their centres"
    )
    weight: float = _weight()

    def check(self, place: Place) -> None:
        if self.region == self.other_region:
            raise (place / "other_region").error("it is the same as region. Choose another")


@dataclass(frozen=True, kw_only=True)
class Stiffness(Kind):
    """Give a region a stiffness."""

    kind: ClassVar[Literal["stiffness"]] = "stiffness"
    region: str = setting(values.text, doc="Where the load acts")
    stiffness: float = setting(
        values.number("spring", above=0),
        doc="The load on the region over its travel along that load",
    )
    weight: float = _weight()


@dataclass(frozen=True, kw_only=True)
class Relax(Kind):
    """Store as little strain energy as possible. Under a load of given size, that stiffens."""

    kind: ClassVar[Literal["relax"]] = "relax"
    weight: float = _weight()


@dataclass(frozen=True, kw_only=True)
class Buckling(Kind):
    """Buckle at as high a load as possible. Not with moments, contact or pins that turn."""

    kind: ClassVar[Literal["buckling"]] = "buckling"
    weight: float = _weight()


@takes("name, or list of moduli")
def _profile(value: Any, place: Place) -> str | tuple[float, ...]:
    if isinstance(value, str):
        return values.choice(*PROFILES)(value, place)
    wanted = f"a list of moduli, or one of: {', '.join(PROFILES)}"
    count = len(value) if isinstance(value, list | tuple) else 0
    return values.row(values.number("pressure", above=0), max(count, 1), wanted)(value, place)


@dataclass(frozen=True, kw_only=True)
class Modulus(Kind):
    """Give a tile a Young's modulus for each direction."""

    kind: ClassVar[Literal["modulus"]] = "modulus"
    profile: str | tuple[float, ...] = setting(
        _profile,
        "isotropic",
        doc='A list runs in even steps from `angle` to half a turn beyond it. `"isotropic"` has '
        '`young` everywhere. `"orthotropic"` has it at `angle`, and `ratio` times less at 90° '
        'from there; `"tetragonal"` has that at 45°',
    )
    young: float | None = setting(
        values.number("pressure", above=0),
        None,
        doc="Of a named profile; by default as much as keeps the start's mean",
    )
    ratio: float = setting(values.number(above=0), 2.0, doc="Of a named profile's two moduli")
    angle: float = setting(values.number("angle"), 0.0, doc="Where the profile starts, from x")
    weight: float = _weight()


Goal: TypeAlias = (
    Stiffen
    | Lighten
    | Soften
    | Match
    | Shape
    | Form
    | Bend
    | Distance
    | Stiffness
    | Relax
    | Buckling
    | Modulus
)
