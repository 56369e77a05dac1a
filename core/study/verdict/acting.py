"""What acts on the part in one load case."""

from dataclasses import dataclass
from typing import Any

from ...job.job import Job


@dataclass(frozen=True, eq=False)
class Acting:
    job: Job
    case: str

    @property
    def pins(self) -> list[Any]:
        return [pin for pin in self.job.pins if pin.case in (None, self.case)]

    @property
    def loads(self) -> list[Any]:
        return [load for load in self.job.loads if load.case in (None, self.case)]

    @property
    def pushes(self) -> list[Any]:
        """The loads of a given size."""
        return [load for load in self.loads if load.pushes]

    @property
    def movers(self) -> list[Any]:
        """The pins, obstacles, tile tests and prestretches that give a movement."""
        return [item for item in (*self.pins, *self.loads) if item.moves]

    @property
    def released(self) -> bool:
        return any(load.moves for load in self.job.prestretches(self.case))

    @property
    def has_buckling_factor(self) -> bool:
        """Not with contact, which linear theory cannot foresee. Nor for a released prestretch,
        which is meant to buckle, unless a goal asks for it.
        """
        wanted = any(goal.needs_buckling for goal in self.job.goals)
        return not self.touches and (wanted or not self.released)

    @property
    def has_buckling_gradient(self) -> bool:
        return not (self.touches or any(item.twists for item in (*self.pins, *self.loads)))

    @property
    def touches(self) -> bool:
        return any(load.touches for load in self.loads)
