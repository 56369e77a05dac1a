"""The unknowns that the supports leave: the free nodal values, then the supports' own."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from ...numerics.arrays import Bools, Floats, Ints, dot, norm
from ..supports.base import FOLLOWS, Support
from ..wall.body import Body


@dataclass(frozen=True, eq=False)
class Pose:
    displacement: Floats  # (nodes, 6)
    own: tuple[Floats, ...]  # each support's state


class Freedoms:
    def __init__(self, body: Body, supports: Sequence[Support]) -> None:
        self.body = body
        self.ties = [support.on(body) for support in supports]
        self._order = sorted(range(len(self.ties)), key=lambda index: self.ties[index].rank)
        held = np.repeat(~body.cut.present[:, None], 6, axis=1)
        for place, index in enumerate(self._order):
            for earlier in self._order[:place]:
                self.ties[index].yield_to(self.ties[earlier], body)
        for tie in self.ties:
            tie.held = tie.held & body.cut.present[:, None]
            held |= tie.held
        self.free = np.flatnonzero(~held)
        ends = len(self.free) + np.cumsum([0] + [tie.count for tie in self.ties])
        self.slices = [slice(*pair) for pair in pairwise(ends)]
        self.count = int(ends[-1])
        self.column = np.full(held.size, -1)  # of each nodal value, where it is free
        self.column[self.free] = np.arange(len(self.free))
        self._jacobian: tuple[Floats, sparse.csr_matrix] | None = None  # it rarely changes

    def thickness_held(self) -> Bools:
        """(nodes,): where supports leave the director no room to change its length."""
        director = self.body.rest[:, 3:]
        return norm(director * ~self._fixed()[:, 3:]) < 1e-6 * norm(director)

    def held_fast(self) -> Bools:
        """(nodes,): where supports leave the mid-surface no movement of its own."""
        return self._fixed()[:, :3].all(axis=1)

    def _fixed(self) -> Bools:
        held = (tie.held for tie in self.ties if tie.rank != FOLLOWS)
        return sum(held, np.zeros(self.body.rest.shape)) > 0

    def start(self) -> Pose:
        return Pose(np.zeros_like(self.body.rest), tuple(tie.start() for tie in self.ties))

    def place(self, pose: Pose, fraction: float) -> Pose:
        """The pose with every held value where its support wants it."""
        displacement = pose.displacement.copy()
        for index in self._order:
            self.ties[index].place(displacement, pose.own[index], fraction)
        displacement[~self.body.cut.present] = 0
        return Pose(displacement, pose.own)

    def jacobian(self, pose: Pose, fraction: float) -> sparse.csr_matrix:
        """∂displacement/∂unknowns. Its pattern never changes, zeros included."""
        rows: list[Ints] = [self.free]
        columns: list[Ints] = [np.arange(len(self.free))]
        values: list[Floats] = [np.ones(len(self.free))]
        for tie, own, where in zip(self.ties, pose.own, self.slices, strict=True):
            row, source, value = tie.jacobian(own, fraction)
            column = np.concatenate([self.column, np.arange(where.start, where.stop)])[source]
            kept = (column >= 0) & tie.held.ravel()[row]
            rows.append(row[kept])
            columns.append(column[kept])
            values.append(value[kept])
        flat = np.concatenate(values)
        last = self._jacobian
        if last is None or not np.array_equal(flat, last[0]):
            entries = flat, (np.concatenate(rows), np.concatenate(columns))
            last = flat, sparse.csr_matrix(entries, shape=(len(self.column), self.count))
        self._jacobian = last
        return last[1]

    def advance(self, pose: Pose, nodal_step: Floats, step: Floats, fraction: float) -> Pose:
        """Take a linear step, turning the directors instead of stretching them by it."""
        director, change = (self.body.rest + pose.displacement)[:, 3:], nodal_step[:, 3:]
        length = norm(director)
        along = dot(director, change) / length
        reached, wanted = norm(director + change), np.abs(length + along)
        shrink = (dot(change, change) - along**2) / (reached * (reached + wanted))
        displacement: Floats = pose.displacement + nodal_step
        displacement[:, 3:] -= shrink[:, None] * (director + change)
        parts = zip(self.ties, pose.own, self.slices, strict=True)
        own = tuple(tie.advance(state, step[where]) for tie, state, where in parts)
        return self.place(Pose(displacement, own), fraction)

    def rest_gradient(self, pose: Pose, pull: Floats, residual: Floats, adjoint: Floats) -> Floats:
        """What the supports add to a gradient by the rest nodes; see `Tie.rest_gradient`."""
        pull, total = pull.copy(), np.zeros_like(pull)
        for index in reversed(self._order):
            own_adjoint = adjoint[self.slices[index]]
            total += self.ties[index].rest_gradient(pose.own[index], pull, residual, own_adjoint)
        return total
