"""Periodic boundaries: each seam makes one edge of a tile move as a copy of the opposite one.

    x(image) = R (x(source) − c) + c + offset + t

c is the centre of the source edge, and t the movement across the seam, prescribed or free.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...surface.mesh import Mesh
from ...surface.periodic import opposite_vertices
from ..wall.body import Body
from .base import FIXES, FOLLOWS, Tie, arms_about, axis_mask, rotation_change, turned


def opposite_edges(axis: str, mesh: Mesh) -> tuple[Ints, Ints]:
    return opposite_vertices(mesh, np.ptp(mesh.vertices, axis=0) * axis_mask(axis))


@dataclass(frozen=True, eq=False)
class Seam:
    sources: Ints
    images: Ints  # of each source
    move: Floats = field(default_factory=lambda: np.zeros(3))
    rotate: Floats = field(default_factory=lambda: np.zeros(3))


@dataclass(frozen=True, eq=False)
class Periodic:
    seams: Sequence[Seam]
    free: Floats  # (seams, 3, k): how each of k unknowns adds to each seam's t

    @property
    def moves(self) -> bool:
        return any(np.any(seam.move) or np.any(seam.rotate) for seam in self.seams)

    @property
    def turn(self) -> float:
        return max(float(np.linalg.norm(seam.rotate)) for seam in self.seams)

    def on(self, body: Body) -> Tie:
        return _Tiled(self, body)


class _Tiled(Tie):
    rank = FOLLOWS

    def __init__(self, periodic: Periodic, body: Body) -> None:
        self.periodic, self.count = periodic, periodic.free.shape[2]
        self.held = np.zeros(body.rest.shape, dtype=bool)
        self.links: list[tuple[Ints, Ints, Floats]] = []
        # A corner is the image in two seams. The later one places it, from the earlier one's image.
        for seam in reversed(periodic.seams):
            sources, images = seam_nodes(seam, body)
            new = ~self.held[images, 0]
            arms = arms_about(body, np.sort(seam.sources), None)[sources[new]]
            self.links.insert(0, (sources[new], images[new], arms))
            self.held[images] = True

    def place(self, displacement: Floats, own: Floats, fraction: float) -> None:
        for seam, free, (sources, images, arms) in self._seams():
            moved = displacement[sources]
            moved += turned(arms + moved, rotation_change(fraction * seam.rotate))
            moved[:, :3] += fraction * seam.move + free @ own
            displacement[images] = np.where(self.held[images], moved, displacement[images])

    def _seams(self) -> list[tuple[Seam, Floats, tuple[Ints, Ints, Floats]]]:
        return list(zip(self.periodic.seams, self.periodic.free, self.links, strict=True))

    def jacobian(self, own: Floats, fraction: float) -> tuple[Ints, Ints, Floats]:
        count = len(self.held)
        root, slopes = np.arange(count), np.tile(np.eye(6, 6 + self.count), (count, 1, 1))
        pattern = np.eye(6, 6 + self.count, dtype=bool)
        pattern[:3, 6:] = self.periodic.free.any(axis=0)
        for seam, free, (sources, images, _) in self._seams():
            rotation = np.kron(np.eye(2), np.eye(3) + rotation_change(fraction * seam.rotate))
            root[images], slopes[images] = root[sources], rotation @ slopes[sources]
            slopes[images, :3, 6:] += free
            slopes[images] *= self.held[images, :, None]
            if np.any(seam.rotate):
                pattern[:3] = pattern[:3].any(axis=0) | (np.arange(6 + self.count) < 3)
                pattern[3:, 3:6] = True
        nodes = np.flatnonzero(self.held.any(axis=1))
        row, column = np.nonzero(pattern)
        columns = np.where(column < 6, 6 * root[nodes, None], self.held.size - 6) + column
        rows = 6 * nodes[:, None] + row
        return rows.ravel(), columns.ravel(), slopes[nodes][:, row, column].ravel()

    def rest_gradient(self, own: Floats, pull: Floats, residual: Floats, adjoint: Floats) -> Floats:
        return self._pass_back(pull, 1.0)

    def pass_back(self, forces: Floats, fraction: float) -> None:
        self._pass_back(forces, fraction)

    def _pass_back(self, forces: Floats, fraction: float) -> Floats:
        """Returns the part that the rotations add."""
        result = np.zeros_like(forces)
        for seam, _, (sources, images, _) in reversed(self._seams()):
            passed = forces[images] * self.held[images]
            change = turned(passed, rotation_change(fraction * seam.rotate).T)
            result[sources] += change
            forces[sources] += passed + change
        return result

    def yield_to(self, earlier: Tie, body: Body) -> None:
        for sources, images, _ in self.links:
            one, other = earlier.held[sources], earlier.held[images]
            clash = (other & ~one if earlier.rank == FIXES else one | other).any(axis=1)
            if clash.any():
                touched = np.concatenate([sources[clash], images[clash]])
                raise InputError(
                    "A grip touches a periodic edge, or a pin holds the far edge alone. Keep grips "
                    "inside the tile, and let a pin cover both edges or the near one only.",
                    touched[touched < len(body.cut.level_set)],
                )
        super().yield_to(earlier, body)


def seam_nodes(seam: Seam, body: Body) -> tuple[Ints, Ints]:
    """The seam's pairs of vertices, and of the crossings between them."""
    cut, count = body.cut, len(body.cut.level_set)
    apart = np.abs(cut.level_set[seam.sources] - cut.level_set[seam.images])
    sides = (cut.level_set[seam.sources] > 0) != (cut.level_set[seam.images] > 0)
    broken = sides | (apart > 1e-3 * np.abs(cut.level_set).max())
    if broken.any():
        raise InputError(
            "The pattern differs between two edges that a periodic pin joins. "
            "Give a level set that repeats, or let the stripes be solved again.",
            seam.images[broken],
        )
    image_of = np.full(count, -1)
    image_of[seam.sources] = seam.images
    crossings = cut.nodes_of(seam.sources)[len(seam.sources) :]
    copies = cut.crossing_on(cut.mesh.find_edges(image_of[cut.ends[crossings - count]]))
    return np.concatenate([seam.sources, crossings]), np.concatenate([seam.images, copies])
