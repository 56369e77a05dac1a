"""The laminate's design variables: a doubled direction z at each site, then any widths.

z may be short, or zero, so that a direction can fade and come back as another. That is what frees
the field from its start. Both are blurred before they act.
"""

import numpy as np
from scipy.optimize import brentq

from ...numerics.arrays import Bools, Floats, Ints, dot, scatter, unit
from ...shell.laminate.wall import direction_tensors
from ...stripes.layout import Layout
from ...surface.tangents import any_tangents, turn
from ..smoothing import Smoother
from ..widths import Widths

HELD = 20.0  # the length of z at locked vertices, which is too long for a step to turn


class Directions:
    def __init__(
        self,
        layout: Layout,
        sites: Ints,
        painted: Floats,
        locked: Bools,
        widths: Widths,
        radius: float,
        budget: tuple[int, float],
    ) -> None:
        """`sites` numbers the mirror's half. `budget` is a sense, as in `Settings`, and a share."""
        mesh, mirror = layout.mesh, layout.mirror
        self.layout, self.widths, self.budget = layout, widths, budget
        self._site, self._smoother = sites[mirror.source], Smoother(mirror.half, sites, radius)
        self._frame = any_tangents(mesh)
        turned = turn(mesh, self._frame, np.full(len(self._frame), np.pi / 4))
        self.basis = np.stack([direction_tensors(mesh, each) for each in (self._frame, turned)], 1)
        self._site_basis = self.basis[mirror.kept[np.unique(sites, return_index=True)[1]]]
        flips = mirror.flips.copy()
        for axis, plane in mirror.planes.items():
            flips[np.abs(mesh.vertices[:, axis] - plane) < 1e-6 * mesh.size, axis] = 0
        self._flips = np.where(np.eye(3), 1, flips[:, :, None] * flips[:, None]).reshape(-1, 9)
        self.painted = dot(self.basis, direction_tensors(mesh, painted)[:, None]) / 2
        self._free = (np.bincount(self._site, locked) == 0)[self._site, None]
        self.areas = mesh.vertex_areas / mesh.areas.sum()
        # So that the length of a step is its root mean square over the part.
        self._unit = (
            np.bincount(sites, mirror.half.vertex_areas / mirror.half.areas.sum())[:, None] ** -0.5
        )
        self.start = np.zeros(len(self._unit) * (3 if widths.designed else 2))

    def as_painted(self, along: Floats | None = None) -> Floats:
        """Values near the painted directions, or near others."""
        mesh = self.layout.mesh
        tensors = self.tensors(self.painted) if along is None else direction_tensors(mesh, along)
        tensors = scatter(self._site, tensors * self._flips, len(self._unit))
        rows = self._rows(self.start)
        rows[:, :2] = unit(dot(self._site_basis, tensors[:, None]))
        return (rows / self._unit).ravel()

    def _rows(self, values: Floats) -> Floats:
        return values.reshape(len(self._unit), -1) * self._unit

    def doubled(self, values: Floats) -> Floats:
        """(n, 2): z, in each vertex's own frame."""
        tensors = np.einsum("sk,ski->si", self._rows(values)[:, :2], self._site_basis)
        tensors = self._smoother(tensors)[self._site] * self._flips
        return np.where(self._free, dot(self.basis, tensors[:, None]) / 2, HELD * self.painted)

    def tensors(self, doubled: Floats) -> Floats:
        return np.einsum("nk,nki->ni", doubled, self.basis)

    def along(self, doubled: Floats) -> Floats:
        return turn(self.layout.mesh, self._frame, np.arctan2(doubled[:, 1], doubled[:, 0]) / 2)

    def shares(self, values: Floats) -> tuple[Floats, bool]:
        """The stiff shares (n,), all moved alike to meet the budget; and whether they had to be
        moved.
        """
        change = np.zeros(len(self._site))
        if self.widths.designed:
            change = self._smoother(self._rows(values)[:, 2])[self._site]
        sense, budget = self.budget

        def excess(offset: float) -> float:
            shares = self.layout.kept_shares(self.widths(change - sense * offset))
            return sense * (float(self.areas @ shares) - budget)

        if excess(0) <= 0:
            return self.widths(change), False
        offset = 30 if excess(30) >= 0 else brentq(excess, 0, 30, xtol=1e-14)
        return self.widths(change - sense * offset), True

    def pull_back(self, values: Floats, by_doubled: Floats, by_shares: Floats) -> Floats:
        by_tensors = self.tensors(by_doubled * self._free) * self._flips / 2
        by_tensors = self._smoother.pull_back(scatter(self._site, by_tensors, len(self._unit)))
        result = dot(self._site_basis, by_tensors[:, None])
        if self.widths.designed:
            shares, bound = self.shares(values)
            slope = self.widths.slope(shares) * (self.layout.fixed == 0)
            price = (by_shares @ slope) / (self.areas @ slope + 1e-300) if bound else 0.0
            by_change = np.bincount(
                self._site, (by_shares - price * self.areas) * slope, len(result)
            )
            result = np.column_stack([result, self._smoother.pull_back(by_change)])
        return (result * self._unit).ravel()
