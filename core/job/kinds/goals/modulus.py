"""The goal of a sheet's stiffness in each direction."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ....numerics.arrays import Floats
from ... import values
from ...schema import Place, setting, takes
from .base import Figure, Goal, Outcome, Site

if TYPE_CHECKING:
    from ...job import Job

PROFILES = {
    "isotropic": "It is equally stiff in every direction",
    "orthotropic": "It is stiffest at the angle, and softest 90° from there",
    "tetragonal": "It is stiffest at the angle, and softest 45° from there",
}


@takes("name, or list of moduli")
def _profile(value: Any, place: Place) -> str | tuple[float, ...]:
    if isinstance(value, str):
        return values.choice(*PROFILES)(value, place)
    wanted = f"a list of moduli, or one of: {', '.join(PROFILES)}"
    count = len(value) if isinstance(value, list | tuple) else 0
    return values.row(values.number("pressure", above=0), max(count, 1), wanted)(value, place)


@dataclass(frozen=True, kw_only=True)
class Modulus(Goal):
    """Give a tile a stiffness in each direction.

    The stiffness is Young's modulus.
    """

    kind, in_each_case = "modulus", False
    profile: str | tuple[float, ...] = setting(
        _profile,
        "isotropic",
        doc="How the stiffness should vary with the direction",
        options=PROFILES,
        in_file="A list runs in even steps from `angle` to half a turn beyond it",
    )
    young: float | None = setting(
        values.number("pressure", above=0),
        None,
        doc="A named profile's stiffness at the angle. By default the start's mean is kept",
    )
    ratio: float = setting(
        values.number(above=0), 2.0, doc="A named profile's stiffest direction over its softest"
    )
    angle: float = setting(
        values.number("angle"), 0.0, doc="The direction in which the profile starts, from X"
    )

    def target_moduli(self, directions: Floats, start: Floats) -> Floats:
        shape = self._shape(directions)
        if not isinstance(self.profile, str):
            return shape
        return shape * (self.young or start.mean() / shape.mean())

    def _shape(self, directions: Floats) -> Floats:
        """A typed profile in Pa, or a named one over its `young`."""
        angles = directions - self.angle
        if not isinstance(self.profile, str):
            given = np.linspace(0, np.pi, len(self.profile), endpoint=False)
            return np.interp(angles, given, self.profile, period=np.pi)
        # In a real sheet it is the compliance that is a short Fourier series.
        lobes = list(PROFILES).index(self.profile)
        return 1 / (1 + (self.ratio - 1) * np.sin(lobes * angles) ** 2)

    def check_in(self, job: "Job", place: Place) -> None:
        if sum(isinstance(goal, Modulus) for goal in job.goals) > bool(job.tile):
            raise place.list.error(
                'a modulus goal needs a load of the kind "tile", and there can be only one. '
                "Add that load, or remove the goal"
            )

    def build(self, site: Site) -> Any:
        from ....design.goals import modulus

        assert site.job.tile is not None
        return modulus.Modulus(site.target_moduli, site.job.tile.strain)

    def figure(self, site: Site, outcome: Outcome) -> Figure:
        return Figure("Miss in stiffness", math.nan, "share", power=0.5)

    def read(self, result: Any, case: int) -> float:
        miss = result.modulus - result.target_modulus
        return float(np.linalg.norm(miss) / np.linalg.norm(result.target_modulus))

    def words(self, figure: Figure) -> str:
        return f"misses its stiffness by {figure.reached_text}"

    def as_reached(self, result: Any) -> Self:
        if self.young or not (len(result.target_modulus) and isinstance(self.profile, str)):
            return self
        return replace(self, young=result.target_modulus[0] / self._shape(result.directions)[0])
