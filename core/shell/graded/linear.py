"""A graded shell under small movements: K u = f, by one assembly and one factorisation.

The pattern of K is analysed once. Load cases with the same supports share its factor, and so do
their adjoints.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ...errors import SolveError
from ...numerics.arrays import Bools, Floats, Ints, dot, ranges, scatter, unit
from ...numerics.batches import in_batches
from ...numerics.cholesky import Cholesky, NotPositiveDefinite, Solve
from ...surface.mesh import connected_labels
from ..loads.foundation import Foundation
from ..solve.equilibrium import Equilibrium
from ..solve.floating import without_anchors
from ..solve.freedoms import Pose
from ..solve.newton import Converged
from ..solve.system import Case, System
from .body import GradedBody, stresses, work_gradient

SMALL = 1e-8  # of a prescribed rotation, to linearise it


class LinearShell:
    def __init__(self, body: GradedBody, cases: Sequence[Case]) -> None:
        """`body` is any grading of the shell. No case may have contact or a prestretch."""
        self._systems = [System(body, case) for case in cases]
        held = [tuple(map(id, [*case.supports, *_beds(case)])) for case in cases]
        stiffnesses = {
            key: _Stiffness(body, [s for s, k in zip(self._systems, held, strict=True) if k == key])
            for key in set(held)
        }
        self._stiffnesses = [stiffnesses[key] for key in held]

    def solve(self, body: GradedBody) -> list[Equilibrium]:
        """Their gradients can be found until the next call."""
        factors = {each: each.factor(body.grading) for each in set(self._stiffnesses)}
        ends: list[Equilibrium] = []
        for like, stiffness in zip(self._systems, self._stiffnesses, strict=True):
            system, solve = System(body, like.case, like), factors[stiffness]
            moved, force = _given(system)
            rest, driven = system.at_rest(), bool(moved.any())
            moved = moved + solve(force - stiffness.times(body.grading, moved))
            state = replace(rest, pose=Pose(moved, rest.pose.own))
            found = Converged(state, solve, 1)
            ends.append(_Response(system, 1.0, found, stiffness, body, force, driven))
        return ends


def _beds(case: Case) -> list[Foundation]:
    return [load for load in case.loads if isinstance(load, Foundation)]


def _given(system: System) -> tuple[Floats, Floats]:
    """(nodes, 6): the movement that the supports prescribe, and the loads' forces."""
    still = system.freedoms.start()
    forces = (load.act(still.displacement, 1.0).force for load in system.loads)
    return system.freedoms.place(still, SMALL).displacement / SMALL, sum(forces, still.displacement)


class _Stiffness:
    """Zᵀ (Σ Bᵀ D B + springs) Z, for the Jacobian Z of one set of supports."""

    def __init__(self, body: GradedBody, systems: Sequence[System]) -> None:
        first, count = systems[0], len(body.rest)
        strains = body.deform(np.zeros_like(body.rest), np.zeros(0)).strain_gradient(slice(None))
        strains = body.common.measures @ strains
        self.springs = sparse.csr_matrix((6 * count, 6 * count))
        for load in (each for each in first.loads if each.bears):
            rows, columns = np.broadcast_arrays(
                6 * load.pairs[:, :1, None] + np.arange(3)[:, None],
                6 * load.pairs[:, 1:, None] + np.arange(3),
            )
            entries = load.act(np.zeros_like(body.rest), 1.0).blocks.ravel()
            self.springs += sparse.csr_matrix(
                (entries, (rows.ravel(), columns.ravel())), self.springs.shape
            )
        jacobian = first.freedoms.jacobian(first.freedoms.start(), 0.0)
        plain = jacobian.nnz == len(first.freedoms.free) and not len(first.floating.anchors)
        moving = _moving(body, strains, systems) if plain else np.ones(6, dtype=bool)
        # A director's length hardly acts on anything, and holding it saves 40% of a factorisation.
        stiff = (first.freedoms.column.reshape(-1, 6)[:, 3:] >= 0).all(axis=1)
        stiff &= plain and moving.all()
        turns = _director_axes(body.rest[:, 3:], stiff)
        self._turn = sparse.bsr_matrix((turns, np.arange(count), np.arange(count + 1))).tocsr()
        self._turn.eliminate_zeros()
        if stiff.any():
            by_corner = strains.reshape(len(strains), -1, 3, 6).swapaxes(1, 2)
            by_corner[:] = by_corner @ turns[body.cut.triangles].swapaxes(2, 3)
        self.strains = np.ascontiguousarray(strains[:, :, np.tile(moving, 3)])
        self.values = (6 * body.cut.triangles[:, :, None] + np.flatnonzero(moving)).reshape(
            len(strains), -1
        )
        used = moving & ~np.outer(stiff, np.arange(6) == 5)
        jacobian = jacobian[:, used.ravel()[first.freedoms.free]] if plain else jacobian
        self._analyse(jacobian)
        self.jacobian = self._turn.T.tocsr() @ jacobian
        self._faces = np.empty((*self.values.shape, self.values.shape[1]))
        self._anchors = first.freedoms.column[first.floating.anchors]
        self._means = self.jacobian.T @ first.floating_means if len(self._anchors) else np.zeros(0)

    def _analyse(self, jacobian: sparse.csr_matrix) -> None:
        """Find the sparse map from the faces' matrices to the upper triangle of K."""
        size, local = jacobian.shape[1], self.values.shape[1]
        counts = np.diff(jacobian.indptr)
        # Each face's values, once for every unknown that moves them.
        value, entry = ranges(jacobian.indptr[self.values.ravel()], counts[self.values.ravel()])
        face, unknown = value // local, jacobian.indices[entry].astype(np.int64)
        per_face = np.bincount(face, minlength=len(self.values))
        row, column = ranges((np.cumsum(per_face) - per_face)[face], per_face[face])
        upper = unknown[row] <= unknown[column]
        row, column = row[upper], column[upper]
        springs = sparse.triu(jacobian.T @ self.springs @ jacobian, format="coo")
        keys = unknown[column] * size + unknown[row]
        keys, slot = np.unique(
            np.append(keys, springs.col.astype(np.int64) * size + springs.row), return_inverse=True
        )
        where = slot[: len(row)], value[row] * local + value[column] % local
        weights = jacobian.data[entry[row]] * jacobian.data[entry[column]]
        self._sum = sparse.coo_matrix((weights, where), (len(keys), self.values.size * local))
        self._constant = np.bincount(slot[len(row) :], springs.data, len(keys))
        self._cholesky = Cholesky(keys % size, keys // size, size)

    def factor(self, grading: Floats) -> Solve:
        """From nodal forces (nodes, 6) to the displacement."""

        def fill(faces: slice) -> None:
            strains = self.strains[faces]
            np.matmul(strains.swapaxes(1, 2), stresses(grading[faces], strains), self._faces[faces])

        in_batches(fill, len(grading))
        values = self._sum @ self._faces.ravel() + self._constant
        diagonal = self._cholesky.diagonal(self._anchors)
        springs = values[diagonal]
        values[diagonal] += springs
        try:
            solve = self._cholesky.factor(values)
        except NotPositiveDefinite:
            raise SolveError("The part moves as a mechanism. Add a support.") from None
        if len(springs):
            solve = without_anchors(solve, self._anchors, springs, self._means)
        return lambda force: (self.jacobian @ solve(self.jacobian.T @ force.ravel())).reshape(-1, 6)

    def measures(self, displacement: Floats) -> Floats:
        return dot(self.strains, (self._turn @ displacement.ravel())[self.values][:, None])

    def times(self, grading: Floats, displacement: Floats) -> Floats:
        if not displacement.any():
            return displacement
        stress = stresses(grading, self.measures(displacement)[..., None])
        total = scatter(
            self.values, (stress.swapaxes(1, 2) @ self.strains)[:, 0], displacement.size
        )
        return (self._turn.T @ total + self.springs @ displacement.ravel()).reshape(-1, 6)


def _director_axes(directors: Floats, turned: Bools) -> Floats:
    """(nodes, 6, 6): takes the values of these nodes to axes of which the last is the director."""
    along = unit(directors[turned])
    across = unit(np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
    axes = np.tile(np.eye(6), (len(directors), 1, 1))
    axes[turned, 3:, 3:] = np.stack([across, np.cross(along, across), along], axis=1)
    return axes


def _moving(body: GradedBody, strains: Floats, systems: Sequence[System]) -> Bools:
    """(6,): the kinds of nodal value that the loads reach. In a flat sheet, stretching and bending
    do not act on each other, and leaving one out makes a factorisation ten times cheaper."""
    reads = np.abs(strains).reshape(len(strains), -1, 3, 6).max(axis=(0, 2)) > 0
    groups = np.repeat(
        [0, 0 if body.common.height else 1, 2, 3], 3
    )  # of measures that act on each other
    measure, kind = np.nonzero(reads)
    pairs: Ints = np.transpose([kind, 6 + groups[measure]])
    labels = connected_labels(pairs, 10)[:6]
    given = np.any([each for system in systems for each in _given(system)], axis=(0, 1))
    return np.isin(labels, labels[given])


@dataclass(frozen=True, eq=False)
class _Response(Equilibrium):
    stiffness: _Stiffness
    graded: GradedBody
    force: Floats
    driven: bool  # by the supports

    @cached_property
    def _measures(self) -> Floats:
        return self.stiffness.measures(self.displacement)

    @cached_property
    def _internal(self) -> Floats:
        return self.stiffness.times(self.graded.grading, self.displacement)

    @property
    def residual(self) -> Floats:
        return self._internal - self.force

    def stored_energy(self) -> tuple[float, Floats, Floats]:
        energy = float((self._internal * self.displacement).sum()) / 2
        return energy, self._internal, work_gradient(self._measures, self._measures) / 2

    def _moved_by(self, pull: Floats) -> Floats:
        """A goal of the stored energy pulls as the loads do, and needs no solve."""
        forces = self._internal
        scale = np.vdot(pull, forces) / (np.vdot(forces, forces) or 1.0)
        if self.driven or np.abs(pull - scale * forces).max() > 1e-12 * np.abs(pull).max():
            return self.converged.factor(pull)
        return scale * self.displacement

    def pull_back(self, by_displacement: Floats, by_residual: Floats | None = None) -> Floats:
        still = np.zeros_like(by_displacement)
        pushed = still if by_residual is None else by_residual
        pull = by_displacement + self.stiffness.times(self.graded.grading, pushed)
        weights = self._moved_by(pull) - pushed
        loads = sum(load.design_gradient(self.body, still, weights) for load in self.loads)
        return loads - work_gradient(self.stiffness.measures(weights), self._measures)
