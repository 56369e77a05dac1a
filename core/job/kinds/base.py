"""What the kinds have in common."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

import numpy as np

from ...amounts import amount, rounded
from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...surface.mesh import Mesh
from .. import values
from ..schema import Place, Table, setting

if TYPE_CHECKING:
    from ..job import Job

WHOLE_PART = "all"  # the built-in region
OR_A_SOFT_MATERIAL = "or give the shell a soft material"  # a remedy for what openwork cannot do


@dataclass(frozen=True, eq=False, kw_only=True)
class Kind(Table):
    """A subclass that sets `kind` can be named in a job, and must have every abstract method."""

    tag = "kind"
    kind: ClassVar[str]
    case: str | None = setting(
        values.text, None, doc="The name of its load case. Without one, it belongs to every case"
    )

    def __init_subclass__(cls) -> None:
        abstract = (n for n in dir(cls) if getattr(getattr(cls, n), "__isabstractmethod__", False))
        if "kind" in vars(cls) and (missing := list(abstract)):
            raise TypeError(f"{cls.__name__} lacks the methods: {', '.join(missing)}.")

    def check_in(self, job: "Job", place: Place) -> None:
        """Raise if it does not go with the rest of the job. `place` is its own."""


class Surface(Protocol):
    """The prepared part, as a pin or a load sees it."""

    @property
    def mesh(self) -> Mesh: ...

    def region(self, name: str, /) -> Ints:
        """Its vertices."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Acts(Kind):
    """A pin or a load."""

    pushes: ClassVar[bool] = False  # It is a load of a given size.
    touches: ClassVar[bool] = False  # It acts only where the part meets an obstacle.
    acts_on_what_is_there: ClassVar[bool] = False  # Openwork keeps its openings under it.
    deck_keys: ClassVar[str | None] = None  # The keys that a deck for CalculiX can hold.

    @abstractmethod
    def build(self, part: Surface) -> Any:
        """The solver's support or load."""

    @property
    def moves(self) -> bool:
        """Whether it moves the part by a given amount."""
        return any(np.any(getattr(self, key, 0)) for key in ("move", "rotate"))

    @property
    def twists(self) -> bool:
        """Whether it turns its region, or lets it turn as one rigid piece."""
        return bool(np.any(getattr(self, "rotate", 0)))

    def words(self, factor: float) -> str:
        """Its size times the factor, to follow "It breaks at about"."""
        move, turn = (np.linalg.norm(getattr(self, key, None) or 0) for key in ("move", "rotate"))
        if bool(move) == bool(turn):
            return f"{rounded(factor)} times {'the load' if self.pushes else 'the movement'}"
        size = amount(factor * float(move or turn), "m" if move else "rad", 2)
        return f"{size} of {'travel' if move else 'turn'}"


def vector_or_zero(value: Any) -> Floats:
    return np.zeros(3) if value is None else np.array(value, dtype=float)


def region_with_faces(name: str, part: Surface) -> Ints:
    vertices = part.region(name)
    if not np.isin(part.mesh.triangles, vertices).all(axis=1).any():
        raise InputError(
            f'it acts on faces, and the region "{name}" holds none. Enlarge it.', vertices
        )
    return vertices
