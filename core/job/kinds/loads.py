"""The kinds of [[loads]]."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from ...amounts import GRAVITY, amount, force_and_weight, rounded
from ...errors import InputError
from ...numerics.arrays import Floats, norm, unit
from ...surface.mesh import Mesh
from .. import values
from ..mesh_table import MeshSource, Shape, read_mesh_source
from ..regions import Vector
from ..schema import Place, setting, takes
from .base import OR_A_SOFT_MATERIAL, WHOLE_PART, Acts, Surface, region_with_faces, vector_or_zero

if TYPE_CHECKING:
    from ..job import Job

_REGION = "The region that it acts on"


@dataclass(frozen=True, eq=False, kw_only=True)
class Load(Acts):
    is_total: ClassVar[bool] = False  # Its size is fixed, however small its region is.

    def scaled(self, factor: float) -> Self:
        """So many times as large. One that is not of a given size stays as it is."""
        return self

    def turned_over(self) -> Self:
        """The same load, for a mesh whose normals point the other way."""
        return self


@dataclass(frozen=True, kw_only=True)
class _Vector(Load):
    """A load whose size and direction are one vector."""

    pushes = True
    vector: Vector

    def scaled(self, factor: float) -> Self:
        x, y, z = (factor * each for each in self.vector)
        return replace(self, vector=(x, y, z))


@dataclass(frozen=True, kw_only=True)
class Force(_Vector):
    """A force, spread evenly over a region."""

    kind, is_total, deck_keys = "force", True, "region vector"
    region: str = setting(values.text, doc=_REGION)
    vector: Vector = setting(values.vector("force"), doc="The whole force on the region")

    def build(self, part: Surface) -> Any:
        from ...shell.loads import force

        return force.Force(part.region(self.region), np.array(self.vector))

    def words(self, factor: float) -> str:
        return force_and_weight(factor * math.hypot(*self.vector))


@dataclass(frozen=True, kw_only=True)
class Moment(_Vector):
    """A twist about an axis, such as a wrench gives.

    The axis is fixed, and the twist is spread as over a rigid body.
    """

    kind, is_total, twists = "moment", True, True
    region: str = setting(values.text, doc=_REGION)
    vector: Vector = setting(
        values.vector("moment"), doc="The whole twist on the region, about each axis"
    )

    def build(self, part: Surface) -> Any:
        from ...shell.loads import moment

        return moment.Moment(part.region(self.region), np.array(self.vector))

    def words(self, factor: float) -> str:
        return amount(factor * math.hypot(*self.vector), "N m", 2)


@dataclass(frozen=True, kw_only=True)
class Gravity(_Vector):
    """The part's own weight."""

    kind, deck_keys = "gravity", "vector"
    vector: Vector = setting(
        values.vector("acceleration"),
        (0.0, 0.0, -GRAVITY),
        doc="The pull of gravity. By default it is the Earth's, downwards",
    )

    def build(self, part: Surface) -> Any:
        from ...shell.loads import gravity

        return gravity.Gravity(np.array(self.vector))


@dataclass(frozen=True, kw_only=True)
class Pressure(Load):
    """A push on the surface, as of the air in a balloon.

    It acts along the normals, and turns with them.
    """

    kind, pushes, acts_on_what_is_there, deck_keys = "pressure", True, True, "region value sealed"
    region: str = setting(values.text, WHOLE_PART, doc=_REGION)
    value: float = setting(
        values.number("pressure"),
        doc="The pressure along the normals. A negative one pushes the other way",
    )
    sealed: bool = setting(
        values.flag,
        False,
        doc="Close the region's openings with lids, which pass their load on to the rims",
    )

    def build(self, part: Surface) -> Any:
        from ...shell.loads import pressure

        return pressure.Pressure(region_with_faces(self.region, part), self.value, self.sealed)

    def check_in(self, job: "Job", place: Place) -> None:
        if job.open and self.sealed:
            raise (place / "sealed").error(
                f"openwork cannot hold air or water. Set it to false, {OR_A_SOFT_MATERIAL}"
            )

    def scaled(self, factor: float) -> Self:
        return replace(self, value=factor * self.value)

    def turned_over(self) -> Self:
        return self.scaled(-1)

    def words(self, factor: float) -> str:
        return amount(factor * abs(self.value), "Pa", 2)


@dataclass(frozen=True, eq=False, kw_only=True)
class Contact(Load):
    """Press against a rigid, slippery object.

    Where the object overlaps the part at rest, it grows to its size as the load rises.
    """

    kind, touches, acts_on_what_is_there = "contact", True, True
    region: str = setting(values.text, WHOLE_PART, doc="The region that may touch it")
    mesh: MeshSource = setting(read_mesh_source, doc="The object that the part cannot pass through")
    offset: Vector | None = setting(
        values.vector("length"), None, doc="How far the object starts from where it was modelled"
    )
    move: Vector | None = setting(
        values.vector("length"), None, doc="How far the object moves as the load rises"
    )
    inside: bool = setting(
        values.flag, False, doc="The part belongs inside the object, as in a mould"
    )

    def obstacle(self) -> Mesh:
        """Before its offset. A built-in shape has 80 facets across, unless it gives its edge."""
        source = self.mesh
        if isinstance(source, Shape):
            return source.build(source.edge or source.build(1e9).size / 80)
        return source.load()

    def build(self, part: Surface) -> Any:
        from ...shell.loads import contact
        from ...surface.obstacle import Obstacle

        given, move = self.obstacle(), vector_or_zero(self.move)
        obstacle = Obstacle(Mesh(given.vertices + vector_or_zero(self.offset), given.triangles))
        warnings = tuple(f"In the obstacle: {each}" for each in getattr(given, "warnings", ()))
        vertices = region_with_faces(self.region, part)
        return contact.Contact(vertices, obstacle, move, self.inside, warnings)


@dataclass(frozen=True, kw_only=True)
class Tile(Load):
    """Stretch an endless sheet that is made of copies of this rectangle.

    The rectangle lies in the xy plane, and takes no pins and no other load. A flat one with
    stripes `"through"` is kept from wrinkling.
    """

    kind, moves, deck_keys = "tile", True, "strain directions"
    strain: float = setting(
        values.number(above=0, at_most=1), 0.05, doc="The stretch, as a share of the length"
    )
    directions: int = setting(
        values.whole(1, 72),
        8,
        doc="In how many directions it is stretched, over half a turn. Each is a load case",
    )

    @property
    def angles(self) -> Floats:
        """Radians from x, one for each load case."""
        return np.linspace(0, np.pi, self.directions, endpoint=False)

    def build(self, part: Surface, flat: bool = False) -> Any:
        """A whole load case for each direction. A `flat` tile is kept from wrinkling."""
        from ...shell.solve.tile import tile_case
        from ...shell.supports.periodic import opposite_edges

        seams = [opposite_edges(axis, part.mesh) for axis in "xy"]
        return [tile_case(part.mesh, seams, angle, self.strain, flat) for angle in self.angles]

    def check_in(self, job: "Job", place: Place) -> None:
        if job.pins or len(job.loads) > 1 or self.case is not None:
            raise place.list.error(
                "a tile test brings its own supports and load cases. Remove the pins, the other "
                "loads and its case"
            )

    def words(self, factor: float) -> str:
        return f"{amount(factor * self.strain, 'share', 2)} of stretch"


@takes("number, or two numbers")
def _strains(value: Any, place: Place) -> float | tuple[float, ...]:
    one = values.number(at_least=-0.5, at_most=1)
    many = isinstance(value, list | tuple | np.ndarray)
    return (values.row(one, 2, "one strain, or two") if many else one)(value, place)


@dataclass(frozen=True, kw_only=True)
class Prestretch(Load):
    """One material was stretched when the two were joined, and now shrinks. It needs no pins.

    The mesh and its thickness are those of the part as it was joined.
    """

    kind = "prestretch"
    material: str = setting(
        values.choice("soft", "stiff"),
        "soft",
        doc="The material that was stretched",
        options={
            "soft": "The sheet, such as a fabric that is stretched on the printer's bed",
            "stiff": "The stripes, such as a plastic that shrinks when it is warmed",
        },
    )
    strain: float | tuple[float, ...] = setting(
        _strains,
        0.3,
        doc="How much longer it was than at ease, from −50% to 100%. It is negative if it swells",
        in_file="Of two values, the first is along `along` and the second across it",
    )
    along: Vector | None = setting(
        values.direction, None, doc="The direction of the first stretch, laid onto the surface"
    )

    @property
    def strains(self) -> tuple[float, float]:
        first, second = np.broadcast_to(self.strain, 2).tolist()
        return first, second

    @property
    def moves(self) -> bool:
        return any(self.strains)

    def check(self, place: Place) -> None:
        if self.along is None and isinstance(self.strain, tuple):
            raise (place / "along").error("two strains need a direction. Give [x, y, z]")
        if self.along is not None and not isinstance(self.strain, tuple):
            raise (place / "strain").error(
                'a direction needs two strains, along it and across it, as in ["30%", 0]. Give '
                "two, or remove along"
            )

    def check_in(self, job: "Job", place: Place) -> None:
        if self.material == "soft" and job.open:
            raise place.error(
                f"openwork has no soft material to stretch. Remove this load, {OR_A_SOFT_MATERIAL}"
            )
        if self.material == "soft" and job.built.waved:
            raise place.list.error(
                'waves have no soft material to stretch. Set shell.construction to "overlay"'
            )
        for loads in map(job.prestretches, job.cases):
            if sum(load.material == self.material for load in loads) > 1:
                raise place.list.error("a material has two prestretches. Remove one")

    def build(self, part: Surface) -> Any:
        from ...shell.element.prestretch import Stretch
        from ...shell.loads import prestretch

        stretch, mesh = Stretch(self.strains, self.along or (1, 0, 0)), part.mesh
        upright = norm(np.cross(mesh.face_normals, unit(vector_or_zero(stretch.along)))) < 1e-3
        if upright.any() and not stretch.even:
            raise InputError(
                "its direction stands upright on the surface. Give one that lies in it.",
                np.unique(mesh.triangles[upright]),
            )
        return prestretch.Prestretch(self.material == "stiff", stretch)

    def words(self, factor: float) -> str:
        return f"{rounded(factor)} times the prestretch"
