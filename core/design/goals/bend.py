"""Curl a region into a circular arc."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure, sum_of_squares
from .give import Give
from .match import Match

END = 0.025  # of the length: how far back from the end its tilt is measured
SLICES = 12  # of the region, for its centre line
LEVER = 0.15  # of the length: turns that tilt into a distance


@dataclass(frozen=True, eq=False)
class Bend:
    """The mean square distance from the arc, in m², plus a term for the tilt of the end.

    The distance alone would hardly notice an end that points the wrong way.
    """

    positions: Match
    tilt: Give

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        one, other = self.positions.measure(equilibria), self.tilt.measure(equilibria)
        return sum_of_squares(*one.misses, *other.misses)


def bend_goal(
    points: Floats, shares: Floats, frame: Floats, angle: float, stretch: float, case: int
) -> Bend:
    """`frame` holds the unit vectors along the region and towards the centre of the arc."""
    along, towards = frame
    height, inwards = frame @ (points - shares @ points).T
    height, length = height - height[shares > 0].min(), np.ptp(height[shares > 0])
    radius, turned = stretch * length / angle - inwards, angle * height / length
    target = np.outer(radius * np.sin(turned) - height, along)
    target += np.outer(radius * (1 - np.cos(turned)), towards)

    # The turn about the arc's axis that best explains how the end misses its place.
    end = shares * np.exp(np.minimum(height - length, 0) / (END * length))
    arms = points + target - end @ (points + target) / end.sum()
    swing = np.cross(np.cross(along, towards), arms)
    weights = LEVER * length * end[:, None] * swing / (end @ (swing**2).sum(axis=1))
    tilt = Give(weights, float((weights * target).sum()), case)
    return Bend(Match(np.outer(shares, np.ones(3)), target, case), tilt)


def curl(rest: Floats, moved: Floats, shares: Floats, frame: Floats) -> float:
    """How far the region's centre line turns, in radians, in the plane of the wanted arc."""
    along, plane = frame[0], frame[0] + 1j * frame[1]
    inside = np.flatnonzero(shares > 0)
    heights = rest[inside] @ along
    places = (heights - heights.min()) / np.ptp(heights)
    slices = np.unique(
        np.minimum(SLICES * places + 1e-6, SLICES - 1).astype(int), return_inverse=True
    )[1]
    weights = np.eye(slices.max() + 1)[slices].T * shares[inside]
    weights /= weights.sum(axis=1, keepdims=True)
    if len(weights) < 3:
        return np.nan
    before, after = (np.diff(weights @ (each[inside] @ plane)) for each in (rest, rest + moved))
    turns, middles = np.unwrap(np.angle(after / before)), np.convolve(weights @ places, [0.5, 0.5])
    return float((turns[-1] - turns[0]) / (middles[-2] - middles[1]))
