"""Gauss–Newton steps towards the targets, within a trust region whose radius is the `reach`.

The reach follows how much of its promised gain each step delivers. As in `gcmma`, a slight rise is
accepted, and the variables are dilated across the cliffs that a step meets.
"""

from collections.abc import Iterator

import numpy as np

from ...errors import SolveError
from .aim import Aim
from .chain import Point
from .dilation import Dilation
from .gcmma import UPHILL, gcmma, snapped

FIRST_REACH, LEAST_REACH, MOST_REACH = 0.05, 2e-4, 0.5  # a step's root mean square, in radians
# Each pair is a share of the predicted gain, and the factor on the reach after a step that delivers
# more than that share.
GROWTH = ((0.6, 1.6), (0.25, 1.15), (0.0, 0.85), (-np.inf, 0.6))
GRID = 0.01  # of the reach
IN_SIGHT = 1 / 8  # a first step must predict a fall of this share of the objective


def gauss_newton_or_gcmma(design: Point) -> Iterator[Point]:
    """Use Gauss–Newton where the target is near, and `gcmma` otherwise.

    A far target needs bands to join and part, which the bolder steps of `gcmma` do sooner.
    """
    if any(each.misses for each in design.printings.measures[0]):
        aim = Aim(design, Dilation())
        if aim.promise(aim.step(FIRST_REACH)) > IN_SIGHT * design.objective:
            return gauss_newton(design)
    return gcmma(design)


def gauss_newton(design: Point) -> Iterator[Point]:
    """Accepted designs, until the steps have shrunk to nothing."""
    dilation, reach = Dilation(), FIRST_REACH
    while reach > LEAST_REACH:
        aim = Aim(design, dilation)
        step = aim.step(reach)
        while reach > max(2 * aim.length, LEAST_REACH):
            reach /= 2
        step = snapped(step, GRID * reach)
        if (promised := aim.promise(step)) <= 0:
            reach /= 2
            continue
        try:
            trial = design.stepped(step)
        except SolveError:
            reach *= 0.4
            continue
        gain = aim.merit(design) - aim.merit(trial)
        if gain < promised / 2:
            aim.learn_cliff(trial)
        growth = next(factor for share, factor in GROWTH if gain > share * promised)
        reach = min(growth * reach, MOST_REACH)
        if -gain <= UPHILL * design.objective:
            design = trial
            dilation.fade()
            yield design
