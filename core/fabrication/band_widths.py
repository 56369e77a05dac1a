"""How wide a patch of surface is, measured by walking straight across it from its rim."""

import numpy as np

from ..numerics.arrays import Floats, Ints, dot, norm
from ..surface.mesh import Mesh
from ..surface.topology import twins

_FACING = np.cos(np.radians(30))  # two sides that meet at a wider angle are a corner, not a band
_MOST_STEPS = 2000


def narrow_places(patch: Mesh, limit: float) -> tuple[Ints, Floats]:
    """The triangles on the rim from which the far side is nearer than `limit`, and how near."""
    twin, sides = twins(patch), patch.sides
    lengths = norm(sides).ravel()
    apexes = -dot(sides, np.roll(sides, 1, axis=1)) + 2j * patch.areas[:, None]
    apexes = apexes.ravel() / np.maximum(lengths, 1e-300)
    side = origin = np.flatnonzero(twin < 0)
    # A walk is the side by which it enters a triangle, its place on that side, and its heading as
    # parts along the side and into the triangle.
    place, along, inward = np.full(len(side), 0.5), np.zeros(len(side)), np.ones(len(side))
    walked = np.zeros(len(side))
    found, widths = [origin[:0]], [walked[:0]]
    for _ in range(_MOST_STEPS):
        if not len(side):
            break
        # In the triangle's plane, as complex numbers: the side runs from 0 to its length.
        face, k = np.divmod(side, 3)
        length, apex, heading = lengths[side], apexes[side], along + 1j * inward
        point = place * length
        right = ((apex - point) * heading.conj()).imag > 0
        start, way_out = np.where(right, length, apex), np.where(right, apex - length, -apex)
        turn = way_out.conj() / np.maximum(np.abs(way_out), 1e-300)
        heading, point = heading * turn, (point - start) * turn
        along, inward = -heading.real, np.maximum(-heading.imag, 1e-12)
        step = np.maximum(point.imag / inward, 0)
        reached = (point.real - step * along) / np.abs(way_out)
        side = twin[3 * face + (k + 2 - right) % 3]
        place, walked = 1 - np.clip(reached, 0, 1), walked + step

        across = (side < 0) & (walked < limit) & (inward > _FACING)
        found.append(origin[across] // 3)
        widths.append(walked[across])
        going = (side >= 0) & (walked < limit)
        origin, side, place, along, inward, walked = (
            values[going] for values in (origin, side, place, along, inward, walked)
        )
    return np.concatenate(found), np.concatenate(widths)
