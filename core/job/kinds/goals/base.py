"""What a goal states about itself, and what it may ask of the part."""

import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, Self

from ....amounts import amount
from ....numerics.arrays import Floats
from ... import values
from ...mesh_table import MeshSource
from ...schema import Place, setting
from ..base import OR_A_SOFT_MATERIAL, WHOLE_PART, Kind, Surface

if TYPE_CHECKING:
    from ...job import Job


@dataclass(frozen=True)
class Figure:
    """What a design does about a goal, as the user measures it."""

    name: str  # titles the chart
    reached: float
    unit: str  # an SI unit that `amount` knows
    wanted: float = math.nan  # a target counts as met within 4% of this
    # The figure goes as the optimiser's value to this power, which gives an estimate for a draft.
    power: float = 0.0

    @property
    def reached_text(self) -> str:
        return amount(self.reached, self.unit)

    @property
    def wanted_text(self) -> str:
        return amount(self.wanted, self.unit)


class Site(Surface, Protocol):
    """The part in one load case, as a goal is built for it."""

    @property
    def case(self) -> int: ...

    @property
    def job(self) -> "Job": ...

    @property
    def acting(self) -> Any:
        """The pins and loads of the case: an `Acting`."""

    @property
    def pushed(self) -> bool:
        """Whether a load of a given size acts."""

    @property
    def driven(self) -> bool:
        """Whether a given movement acts."""

    @property
    def target_moduli(self) -> Floats:
        """What a tile is to reach. It is empty until the start is solved."""

    def shares(self, region: str) -> Floats:
        """(n,): each vertex's share of the region. They sum to 1."""

    def carry(self, given: Floats, key: str) -> Floats:
        """Values for the user's vertices, on the solved mesh."""

    def target_points(self, shape: MeshSource) -> Floats:
        """(n, 3): where another shape of the part has each vertex."""

    def forces_on(self, region: str) -> Floats:
        """(k, 3): the loads on the region's vertices, at rest."""

    def miss(self, of: Callable[[Floats, Floats], tuple[float, Floats, Floats]]) -> Any:
        """A measure that is the square of a signed miss. `of` takes the vertices' places at rest
        and their movement, both (n, 3). It returns the miss, and its gradient by each."""


class Outcome(Protocol):
    """One load case of a simulated design."""

    @property
    def result(self) -> Any: ...

    @property
    def rest(self) -> Floats:
        """(n, 3): the places of the vertices at rest."""

    @property
    def moved(self) -> Floats:
        """(n, 3): their movement."""

    @property
    def energy(self) -> float:
        """What the part stores, in joules."""

    def give(self) -> Figure:
        """How far the loads move the part, or what it takes to move it. Its power is for a goal
        that stiffens."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Goal(Kind):
    weight: float = setting(values.weight, 1.0, doc="How much it counts beside the other goals")

    has_target: ClassVar[bool] = False  # It can be met, and not only improved.
    figure_is_miss: ClassVar[bool] = False  # Its figure is how far it misses its target.
    in_each_case: ClassVar[bool] = True  # It is measured in each load case, and not once for all.
    wants_stiffness: ClassVar[bool] = False  # Wider stiff bands never do worse.
    needs_buckling: ClassVar[bool] = False  # The buckling load is found even if it is turned off.
    lightens: ClassVar[bool] = False  # The run chooses the wall's sizes for it.
    forms: ClassVar[bool] = False  # It is the form that a released print should take.

    @abstractmethod
    def build(self, site: Site) -> Any:
        """The measure that the optimiser makes small: `site.miss`, or one of `design.goals`."""

    @abstractmethod
    def figure(self, site: Site, outcome: Outcome) -> Figure:
        """What the design reached."""

    @abstractmethod
    def words(self, figure: Figure) -> str:
        """The figure in the verdict, to follow the goal's name and a colon."""

    def share_sense(self, pushed: bool) -> int:
        """1 if it could cheat by adding stiff material, −1 if by losing it, or else 0."""
        return 0

    def read(self, result: Any, case: int) -> float | None:
        """The figure, if it comes from a part of the result that is found later."""
        return None

    @classmethod
    def doubt(cls, pushed: bool) -> str:
        """A warning, if it does not do what the user is likely to expect."""
        return ""

    def target_moduli(self, directions: Floats, start: Floats) -> Floats:
        """What it asks of a tile in these directions, in Pa. `start` is what the start has."""
        return start[:0]

    def as_reached(self, result: Any) -> Self:
        """For the job of a finished design: with any target fixed that came from the start."""
        return self

    def check_in(self, job: "Job", place: Place) -> None:
        regions = (getattr(self, key, None) for key in ("region", "other_region"))
        if job.open and self.forms:
            raise place.error(
                f"a flat print curls by two materials. Remove this goal, {OR_A_SOFT_MATERIAL}"
            )
        if job.open and WHOLE_PART in regions:
            raise (place / "region").error(
                "this goal follows every point of its region, which therefore stays solid. Name "
                "a region that is not the whole part"
            )
