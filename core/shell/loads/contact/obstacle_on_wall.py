"""A corner of the obstacle on a face of the skin, or an edge across an edge.

Both are the distance from a point p to a plane through the skin's point x₀, which two vectors
span: T = Σ spans · x + ways. For a corner they are two sides of the face. For an edge they are the
skin's edge and the obstacle's. With the normal n, the duals T*, and the weights w of the skin's
points at the place of contact,

    g = n·(p − x₀),   δg = −n·δx,   δx = Σ w δxᵢ,
    δ²g = 2 Σ (n·δT)(T*·δx) − g Σ (T*·T*)(n·δT)(n·δT).
"""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Floats, Ints, dot, norm
from ....numerics.lazy import cached_property
from .gaps import Gaps, Rows

_SPANS = np.array([[[-1.0, 1, 0], [-1, 0, 1]], [[-1, 1, 0], [0, 0, 0]]])


@dataclass(frozen=True, eq=False)
class Pokes(Rows):
    points: Ints  # (k, 3) of the skin; for an edge, its second end comes twice
    feature: Ints  # (k,) the obstacle's vertex, or −1 − its edge
    origin: Floats  # (k, 3): p
    way: Floats  # (k, 3) along the obstacle's edge; zero for a corner
    side: Floats  # (k,) ±1, so that the normal points out of the skin
    sag: Floats  # (k,) what the facet may sink in, since the wall itself is curved

    @classmethod
    def none(cls) -> "Pokes":
        whole = np.zeros((0, 3), dtype=np.int64)
        return cls(whole, whole[:, 0], np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0), np.zeros(0))

    def __len__(self) -> int:
        return len(self.feature)

    @property
    def names(self) -> Ints:
        """(k, 4): equal for equal pairs."""
        return np.column_stack([np.sort(self.points, axis=1), self.feature])

    def at(self, skin: Floats) -> "Meeting":
        return Meeting(self, skin[self.points])


class Meeting:
    """Pokes, at one shape of the skin."""

    def __init__(self, pokes: Pokes, corners: Floats) -> None:
        self.pokes, self.corners, self.on_edge = pokes, corners, pokes.feature < 0
        first = corners[:, 1] - corners[:, 0]
        second = np.where(self.on_edge[:, None], pokes.way, corners[:, 2] - corners[:, 0])
        across = np.cross(first, second)
        area, arm = np.maximum(norm(across), 1e-100), pokes.origin - corners[:, 0]
        plain = across / area[:, None]
        self.normal, self.lengths = pokes.side[:, None] * plain, (norm(first), norm(second))
        self.sine = area / np.maximum(self.lengths[0] * self.lengths[1], 1e-100)
        self.duals = (
            np.stack([np.cross(second, plain), np.cross(plain, first)], 1) / area[:, None, None]
        )
        self.distance, self.along = dot(arm, self.normal), dot(self.duals, arm[:, None])
        self.gap = self.distance + pokes.sag

    @cached_property
    def weights(self) -> Floats:
        u, v = self.along[:, 0], np.where(self.on_edge, 0, self.along[:, 1])
        return np.stack([1 - u - v, u, v], axis=1)

    @cached_property
    def place(self) -> Floats:
        return np.einsum("kc,kci->ki", self.weights, self.corners)

    def outside(self, along: Floats | None = None) -> Floats:
        """How far the place of contact, or that of other coordinates, is off the pair."""
        u, v = (self.along if along is None else along).T
        first, second = self.lengths
        ends = np.maximum(np.maximum(-u, u - 1) * first, np.maximum(v, -v - 1) * second)
        rates = norm(self.duals.sum(axis=1)), *norm(self.duals).T
        sides = np.max(
            [
                each / np.maximum(rate, 1e-100)
                for each, rate in zip((u + v - 1, -u, -v), rates, strict=True)
            ],
            axis=0,
        )
        return np.maximum(np.where(self.on_edge, ends, sides), 0)

    def gaps(self) -> Gaps:
        turns = _SPANS[self.on_edge.astype(int)][..., None] * self.normal[:, None, None]
        slides = self.weights[:, None, :, None] * self.duals[:, :, None]
        metric = self.distance[:, None, None] * self.duals @ self.duals.swapaxes(1, 2)
        slides = slides - 0.5 * np.einsum("kab,kbci->kaci", metric, turns)
        half = np.einsum("kaci,kadj->kcdij", turns, slides)
        gradient = -self.weights[:, :, None] * self.normal[:, None]
        return Gaps(self.pokes.points, self.gap, gradient, half + half.transpose(0, 2, 1, 4, 3))
