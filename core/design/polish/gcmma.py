"""The globally convergent method of moving asymptotes (Svanberg 2002), in dilated variables.

The objective is rough at the scale of the mesh, and stripes that lie along edges sit in a dimple
of it. So a trial is accepted even after a slight rise, which only shortens the next step:

    reach ← reach × (LONGER if the merit fell, else SHORTER)
"""

from collections.abc import Iterator

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ..optimisers.asymptotes import minimiser
from .chain import Point
from .dilation import Dilation

# The asymptotes' mean distance, in radians. A step is about an eighth of it.
FIRST_REACH, LEAST_REACH, MOST_REACH = 0.3, 1e-3, 4.0
LONGER, SHORTER = 1.2, 0.8
UPHILL = 0.1  # the share by which the objective may rise
GRID = 2e-3  # of the reach
PENALTY = 3.0  # on a broken constraint, against an objective of equal slopes


def gcmma(design: Point) -> Iterator[Point]:
    """Accepted designs, until the steps have shrunk to nothing."""
    model, reach = _Model(len(design.variables)), FIRST_REACH
    while reach > LEAST_REACH:
        try:
            trial = design.stepped(model.step(design, reach))
        except SolveError:
            reach *= SHORTER**4
            continue
        model.dilation.learn(trial.gradient - design.gradient)
        rise = model.merit(trial) - model.merit(design)
        reach = min(reach * (LONGER if rise < 0 else SHORTER), MOST_REACH)
        if rise <= UPHILL * design.objective:
            design = trial
            model.accept()
            yield design


class _Model:
    """The convex approximation."""

    def __init__(self, count: int) -> None:
        self.dilation, self._spread = Dilation(), np.ones(count)
        self._step = self._last_step = np.zeros(count)
        self._price = 0.0  # of the constraint, in the objective

    def step(self, design: Point, reach: float) -> Floats:
        # Both functions get slopes of about 1.
        slopes, excess_slopes = map(
            self.dilation.pull_back, (design.gradient, design.excess_gradient)
        )
        size, excess_size = (np.sqrt(np.mean(each**2)) or 1.0 for each in (slopes, excess_slopes))
        self._price = size / excess_size
        step = minimiser(
            reach * self._spread,
            (slopes / size, 1.0),
            (excess_slopes / excess_size, 1e-3),
            design.excess / excess_size,
            PENALTY,
        )
        self._step = snapped(step, GRID * reach)
        return snapped(self.dilation(self._step), GRID * reach)

    def merit(self, design: Point) -> float:
        return design.objective + self._price * max(design.excess, 0)

    def accept(self) -> None:
        """The asymptotes widen where a variable keeps its course, and close in where it turns."""
        course, self._last_step = self._step * self._last_step, self._step
        spread = self._spread * np.select([course > 0, course < 0], [1.2, 0.7], 1.0)
        self._spread = np.clip(spread / spread.mean(), 0.5, 2)
        self.dilation.fade()


def snapped(values: Floats, grid: float) -> Floats:
    """Round to a grid, so that round-off cannot grow over the steps into another design."""
    return grid * np.round(values / grid)
