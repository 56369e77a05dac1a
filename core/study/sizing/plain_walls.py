"""The user's plain part at any thickness: what every design has to beat."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats, norm
from ...shell.solve.equilibrium import MAX_FACTORISATIONS, Equilibrium, solve
from ..buckling import bucklings_at, with_bucklings
from ..model import Model
from ..result import Result
from ..settling import settled
from ..verdict.safety import judged
from .limits import BUCKLING, limits_used, stress_could_decide
from .sized import as_plain, with_sizes

TOLERANCE = 1e-6  # of equilibria, in energy
LEAST_EFFORT = 30  # factorisations
ALIKE = 0.02  # of the thickness, within which one wall is solved from another
# The solves to size a wall, and how near a limit must be for a power law to finish.
TRIES, CLOSE = 8, 0.03
WATCHED = 0.2  # of the buckling limit; a design that uses less is not checked at each size


class Impatient(Exception):
    pass


class Sufficient(NamedTuple):
    """The thinnest plain wall that keeps the limits."""

    thickness: float
    mass: float
    power: float  # of the thickness, by which its tightest limit eases


@dataclass(frozen=True, eq=False)
class PlainWall:
    thickness: float  # of its thickest place
    mass: float
    model: Model
    ends: Sequence[Equilibrium]  # none if it collapses

    @property
    def movement(self) -> float:
        return movement(self.model, self.ends)

    @cached_property
    def result(self) -> Result | None:
        return self.model.result(self.model.pattern, self.ends) if self.ends else None

    def used(self, buckling: bool) -> Floats:
        model, result = self.model, self.result
        if result and stress_could_decide(limits_used(model.job, result)):
            result = settled(model, model.pattern, result, self.ends)
        if result and buckling:
            result = with_bucklings(model, bucklings_at(model, self.ends), result)
            result = judged(model.job, model.part, result)
        return limits_used(model.job, result)


def movement(model: Model, ends: Sequence[Equilibrium]) -> float:
    """The largest in any load case: of the regions whose travel is limited, or of the part."""
    limited = [t.reached(ends[k]) for t in model.travels for k in t.cases] if ends else []
    return max(limited or [float(norm(e.displacement[:, :3]).max()) for e in ends], default=np.inf)


class PlainWalls:
    """Simulates plain walls on the design's own mesh, so that both have the same error."""

    def __init__(self, model: Model) -> None:
        self._job, self._part = as_plain(model.job), model.part
        self._given = float(np.max(model.part.thickness))
        # In factorisations. None before it is known: then a wall that is hard raises Impatient.
        self.effort: int | None = MAX_FACTORISATIONS
        volume = (model.part.mesh.vertex_areas * model.part.thickness).sum()
        self._mass = model.shell.stiff.density * float(volume)
        self._made: list[PlainWall] = []

    def of_mass(self, mass: float) -> PlainWall:
        return self.of_thickness(self._given * mass / self._mass)

    def of_thickness(self, thickness: float) -> PlainWall:
        for wall in self._made:
            if abs(wall.thickness / thickness - 1) < 1e-3:
                return wall
        times = thickness / self._given
        model = Model(with_sizes(self._job, times, None), part=self._part.thickened(times, True))
        body = model.body(model.pattern)
        alike = [w.ends for w in self._made if w.ends and abs(w.thickness / thickness - 1) < ALIKE]
        starts = alike[0] if alike else [None] * len(model.cases)
        effort, pairs = self.effort or LEAST_EFFORT, zip(model.cases, starts, strict=True)
        solves = [partial(solve, body, c.case, start, TOLERANCE, effort) for c, start in pairs]
        try:
            ends = model.together(*solves)
        except SolveError:
            if self.effort is None:
                raise Impatient from None
            ends = []
        self._made = [*self._made[-1:], PlainWall(thickness, times * self._mass, model, ends)]
        return self._made[-1]

    def within_limits(self, thickness: float) -> Sufficient | None:
        """The thinnest plain wall that keeps the limits, searched from a guess. None if there is
        none.
        """
        power, last, buckling = 2.5, None, self._job.simulation.buckling
        for _ in range(TRIES):
            used = self.of_thickness(thickness).used(buckling)
            buckling = buckling and not used[BUCKLING] < WATCHED / 4 * used.max()
            if not 0 < (worst := used.max()) < np.inf:
                if not worst:
                    return None
                thickness *= 2
                continue
            if last:
                power = float(
                    np.clip(np.log(last[1] / worst) / np.log(thickness / last[0]), 0.5, 4)
                )
            near = last and abs(np.log(worst)) < 10 * CLOSE and abs(np.log(last[1])) < 2
            last = thickness, worst
            thickness *= float(np.clip(worst ** (1 / power), 1 / 4, 4))
            if near or abs(np.log(worst)) < CLOSE:
                return Sufficient(thickness, self._mass * thickness / self._given, power)
        return None
