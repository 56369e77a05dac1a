"""Keeping a design above a safety factor, by an augmented Lagrangian.

    penalty = weight · Σ (√(1 + (k x)²) − 1),    x = max(0, ln(gain · peak) + shift)

The sum runs over the load cases, and the smooth peaks of the soft material, the stiff one and
1 / buckling factor. Between rounds of steps, each gain is set so that gain · peak is the wanted
factor over the true one (Le, Norato, Bruns, Ha and Tortorelli 2010), and each shift grows by what
is still missing. Designs are ranked by the true factor alone.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats
from ..shell.any_stress import peak_stress, stress_fields
from ..shell.solve.buckling import buckling_at
from ..shell.solve.equilibrium import Equilibrium
from ..shell.stress.smooth_peaks import Peak
from .goals.base import Measure, design_gradient
from .goals.buckling import Buckling
from .travel import TravelLimit

STEEPNESS = 4.0  # k
MARGIN = 0.03  # the penalty aims this much higher, so that the steps end on the safe side
FIRST_SHIFT, MOST_SHIFT = 0.1, 0.3  # beyond that, the weight doubles instead
WATCHED = 0.5  # a way to fail that uses less than this share of its limit is left out of a round


@dataclass(frozen=True, eq=False)
class Limits:
    factor: float
    strengths: Floats  # (3,) soft, stiff and bond; infinite where there is no limit
    buckling: Sequence[bool]  # for each case: whether it has a buckling factor,
    steered: Sequence[bool]  # and whether that has a gradient
    # A prestretched case has no smooth peak of stress, so it cannot be steered.
    prestretched: Sequence[bool]
    layer_strengths: Floats  # (2,) soft and stiff; infinite where layers do not count

    def weakness(self, material: int) -> float:
        """A material's strength over that of its layers; 0 where those do not count."""
        along, across = self.strengths[material], self.layer_strengths[material]
        return float(along / across if np.isfinite(along) else np.isfinite(across))


@dataclass(frozen=True, eq=False)
class Penalty:
    measure: Measure
    equilibria: Sequence[Equilibrium]

    @property
    def value(self) -> float:
        return self.measure.value

    def by_design(self) -> Floats:
        """One adjoint solve for each load case that it bears on."""
        return design_gradient(np.ones(1), [self.measure], self.equilibria)


class Safety:
    """Without limits, every design is safe and costs nothing."""

    def __init__(self, limits: Limits | None = None, travels: Sequence[TravelLimit] = ()) -> None:
        """`travels` count as further modes, once there are `limits`, whose factor may be 0."""
        self.limits, self.travels, self.weight, self._boost = limits, travels, 1.0, 1.0
        self._correction: Floats | float = 1.0
        self.rises: Floats | float = 1.0
        self._gains: dict[tuple[int, int], float] = {}  # by case and mode
        self._shifts: dict[tuple[int, int], float] = {}

    def used(self, equilibria: Sequence[Equilibrium], sharp: bool = True) -> Floats:
        """(cases, 3 + travels): the share of each limit that a design uses, where 1 just meets it.

        The columns are the soft material with the bond, the stiff one, buckling, and then each
        travel. A material's includes its layers. A laminate whose directions are not `sharp` yet
        has no true stresses, so its smooth peaks are used.
        """
        assert self.limits is not None
        travels = [
            [each.reached(end) / each.most * (case in each.cases) for each in self.travels]
            for case, end in enumerate(equilibria)
        ]
        if not self.limits.factor:
            return self._correction * np.hstack([np.zeros((len(equilibria), 3)), travels])
        rows = []
        kinds = zip(equilibria, self.limits.buckling, self.limits.prestretched, strict=True)
        for end, buckles, prestretched in kinds:
            if sharp or prestretched:
                (found,) = stress_fields([end])
                stresses, layers = found.nominal.max(axis=1), found.layers[0].max(axis=1)
            else:
                stresses = np.array([self._peak(end, mode).largest for mode in (0, 1)])[[0, 1, 0]]
                layers = np.zeros(2)
            soft, stiff, bond = stresses / self.limits.strengths
            soft, stiff = np.maximum([soft, stiff], layers / self.limits.layer_strengths)
            factor = buckling_at(end).factor if buckles else np.inf
            rows.append((max(soft, bond), stiff, 1 / factor))
        return self._correction * np.hstack([self.limits.factor * np.array(rows), travels])

    def follow(
        self, true: "Safety", theirs: Sequence[Equilibrium], own: Sequence[Equilibrium]
    ) -> None:
        """Take the limits of a more accurate model, and correct this one to agree with it.

        `theirs` and `own` are one design, solved in each of the two.
        """
        self.limits, self._correction = true.limits, 1.0
        used = self.used(own)
        self._correction = np.divide(
            true.rises * true.used(theirs), used, np.ones_like(used), where=used > 0
        )

    def allow_for(self, rises: Floats) -> Floats:
        """Count stresses higher from now on. `rises` (cases, 2) is each material's stress on a
        refined mesh, divided by that on the run's own.
        """
        self.rises = whole = np.hstack([rises, np.ones((len(rises), 1 + len(self.travels)))])
        return whole

    def shortfall(self, equilibria: Sequence[Equilibrium]) -> float:
        return self.short_by(self.used(equilibria)) if self.limits else 0.0

    def short_by(self, used: Floats, rises: Floats | None = None) -> float:
        return max(float((used * (self.rises if rises is None else rises)).max()) - 1, 0.0)

    def update(self, equilibria: Sequence[Equilibrium], weight: float, sharp: bool = True) -> bool:
        """Adjust the penalty for a new round that starts here. Returns whether it is or
        was active."""
        if not self.limits:
            return False
        was, self._gains = self.penalty(equilibria).value, {}
        stuck = False
        for (case, mode), used in np.ndenumerate(self.used(equilibria, sharp) * self.rises):
            steered = self.limits.steered[case] if mode == 2 else not self.limits.prestretched[case]
            if mode < 3 and (used < WATCHED or not steered):
                continue
            if not (peak := self._logarithm(equilibria, case, mode)[0]):
                continue
            missing = float(np.log(used)) + MARGIN
            shift = self._shifts.get((case, mode), FIRST_SHIFT - missing) + missing
            stuck |= shift > MOST_SHIFT
            self._gains[case, mode] = used * np.exp(MARGIN) / peak
            self._shifts[case, mode] = float(np.clip(shift, 0, MOST_SHIFT))
        self._boost *= 2 if stuck else 1
        self.weight = weight * self._boost
        return bool(was or self.penalty(equilibria).value)

    def penalty(self, equilibria: Sequence[Equilibrium]) -> Penalty:
        value = 0.0
        by_design: Floats | float = 0.0
        by_displacement: dict[int, Floats] = {}
        for (case, mode), gain in self._gains.items():
            peak, pull, push = self._logarithm(equilibria, case, mode)
            if not peak or (over := np.log(gain * peak) + self._shifts[case, mode]) <= 0:
                continue
            root = float(np.hypot(1, STEEPNESS * over))
            slope = self.weight * STEEPNESS**2 * over / root
            value, by_design = value + self.weight * (root - 1), by_design + slope * push
            if pull is not None:
                by_displacement[case] = by_displacement.get(case, 0.0) + slope * pull
        return Penalty(Measure(value, by_displacement, by_design), equilibria)

    def _logarithm(
        self, equilibria: Sequence[Equilibrium], case: int, mode: int
    ) -> tuple[float, Floats | None, Floats | float]:
        """A smooth peak, and its logarithm's gradients by the displacement and by the design."""
        if mode < 2:
            peak = self._peak(equilibria[case], mode)
            return peak.value, peak.by_displacement, peak.by_design
        if mode > 2:
            return *self.travels[mode - 3].smooth(equilibria[case]), 0.0
        found = Buckling(case).measure(equilibria)
        return found.value, None, design_gradient([1 / (found.value or 1.0)], [found], equilibria)

    def _peak(self, equilibrium: Equilibrium, material: int) -> Peak:
        assert self.limits is not None
        return peak_stress(equilibrium, bool(material), self.limits.weakness(material))
