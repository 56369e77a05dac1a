"""Arrows, diamonds and arcs as line segments (k, 2, 3). `size` is that of the part."""

from dataclasses import dataclass

import numpy as np

from ...core.numerics.arrays import Floats, Ints, norm, unit

Colour = tuple[float, float, float, float]
_CORNERS = np.vstack([np.eye(3), -np.eye(3)])
_OCTAHEDRON = _CORNERS[[(a, b) for a in range(6) for b in range(a) if a - b != 3]]


@dataclass(frozen=True, eq=False)
class Lines:
    segments: Floats  # (k, 2, 3), or (k, 2, 2) in pixels
    colour: Colour
    width: float = 2.0
    in_front: bool = False


def _across(ways: Floats) -> tuple[Floats, Floats]:
    side = unit(np.cross(ways, np.eye(3)[np.abs(ways).argmin(axis=-1)]))
    return side, np.cross(unit(ways), side)


def arrows(tails: Floats, ways: Floats, size: float) -> Floats:
    tails, ways = np.broadcast_arrays(np.atleast_2d(tails), ways)
    tips, head = tails + ways, np.minimum(0.3 * norm(ways), 0.04 * size)[:, None]
    neck = tips - head * unit(ways)
    barbs = [neck + sign * 0.35 * head * side for side in _across(ways) for sign in (1, -1)]
    return np.concatenate([np.stack([start, tips], axis=1) for start in (tails, *barbs)])


def diamonds(points: Floats, radius: float) -> Floats:
    return (np.atleast_2d(points)[:, None, None] + radius * _OCTAHEDRON).reshape(-1, 2, 3)


def path(points: Floats, size: float) -> Floats:
    """Through the points, with an arrowhead at the end."""
    body = np.stack([points[:-1], points[1:]], axis=1)
    return np.concatenate([body, arrows(points[-4], points[-1] - points[-4], size)[1:]])


def twist(centre: Floats, axis: Floats, size: float) -> Floats:
    one, other = _across(axis)
    turn = np.linspace(0, 1.6 * np.pi, 25)[:, None]
    return path(centre + 0.1 * size * (np.cos(turn) * one + np.sin(turn) * other), size)


def thinned(points: Floats, cell: float) -> Ints:
    """The point that is nearest to the middle, in each cell of a grid."""
    if len(points) == 0:
        return np.zeros(0, int)
    cells, within = np.divmod((points - points.min(axis=0)) / cell + 0.5, 1)
    order = np.argsort(norm(within - 0.5))
    keys = cells @ (cells.max() + 1) ** np.array([2, 1, 0])
    return order[np.unique(keys[order], return_index=True)[1]]


def unit_arc(along: Floats, towards: Floats, angle: float) -> Floats:
    """Points for `path`: of length 1, from the origin along a unit vector, curling to one side."""
    side, turn = unit(np.cross(np.cross(along, towards), along)), np.linspace(0, angle, 33)[:, None]
    return (np.sin(turn) * along + (1 - np.cos(turn)) * side) / angle
