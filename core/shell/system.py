"""One body under one load case: its residual and its tangent at any state."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from ..arrays import Floats
from ..cholesky import NotPositiveDefinite, Solve
from .body import Body
from .floating import Floating, find_floating, without_anchors
from .freedoms import Freedoms, Pose
from .linearised import Linearised
from .loads.base import Load
from .patch import Patch
from .pattern import NodalPattern, ReducedPattern
from .supports.base import Support


@dataclass(frozen=True, eq=False)
class Case:
    supports: Sequence[Support] = ()
    loads: Sequence[Load] = ()


@dataclass(frozen=True, eq=False)
class State:
    pose: Pose
    enhanced: Floats  # (prisms, 2)
    # The stress resultants that the last linear step predicted. They make a far better geometric
    # stiffness than those of the displacement itself (Magisano, Leonetti and Garcea 2017).
    predicted: Floats | None = None
    hints: tuple[Floats | None, ...] = ()  # the same for each load

    @property
    def displacement(self) -> Floats:
        return self.pose.displacement


@dataclass(frozen=True, eq=False)
class Damping:
    """Springs towards an earlier state: `strength` times the shell's stiffness, and its `drag`."""

    strength: float
    displacement: Floats
    strain: Floats


class System:
    def __init__(self, body: Body, case: Case, floating: Floating | None = None) -> None:
        """`floating` may come from another cut of the same shell under the same case."""
        self.freedoms = Freedoms(body, case.supports)
        sandwiched = self.freedoms.thickness_held()[body.cut.triangles].all(axis=1)
        self.body = replace(body, sandwiched=sandwiched) if sandwiched.any() else body
        self.case = case
        self.loads = [load.on(body) for load in case.loads]
        self.floating = floating or find_floating(self.freedoms, self.loads)
        pairs = [load.pairs for load in self.loads]
        self.nodal = NodalPattern(body.cut.triangles, pairs, body.cut.node_count)
        self.reduced = ReducedPattern(self.nodal, self.freedoms)
        self.factorisations, self.allowance = 0, np.inf

    @property
    def exhausted(self) -> bool:
        return self.factorisations > self.allowance

    def at_rest(self) -> State:
        return State(self.freedoms.start(), np.zeros((len(self.body.cut.triangles), 2)))

    @cached_property
    def inertia(self) -> Floats:
        """(nodes, 6): a lumped mass of total 1, to measure motions with."""
        return np.outer(Patch.whole(self.body.cut).shares, np.ones(6))

    @cached_property
    def drag(self) -> Floats:
        """(nodes, 6): springs about as stiff as the softest bending that the part can have."""
        shell = self.body.shell
        return 0.1 * shell.soft.young * shell.thickness**3 / shell.mesh.size**2 * self.inertia

    def factor(self, values: Floats, jacobian: sparse.csr_matrix) -> Solve:
        """A solver for a matrix in the reduced pattern, kept clear of free rigid motions."""
        cholesky, floating = self.reduced.cholesky, self.floating
        self.factorisations += 1
        if not len(floating.anchors):
            return cholesky.factor(values)
        anchors = self.freedoms.column[floating.anchors]
        diagonal = np.searchsorted(cholesky.columns, anchors)
        springs, values = np.abs(values[diagonal]), values.copy()
        values[diagonal] += springs
        means = np.zeros((self.body.cut.node_count, 6, len(anchors)))
        means[: len(floating.means), :3] = floating.means
        reduced_means = jacobian.T @ means.reshape(-1, len(anchors))
        return without_anchors(cholesky.factor(values), anchors, springs, reduced_means)


class Tangent:
    """The equations, linearised about a state.

    With `definite`, whatever could make the shell's stiffness indefinite is left out.
    """

    def __init__(
        self,
        system: System,
        state: State,
        fraction: float,
        definite: bool = False,
        damping: Damping | None = None,
    ) -> None:
        self.system, self.state, self.fraction = system, state, fraction
        self.deformed = system.body.deform(state.displacement, state.enhanced)
        self.prisms = Linearised(self.deformed, definite)
        self.definite, self.damping = definite, damping
        if damping:
            self.prisms.add_viscosity(damping.strength, damping.strain)
        self.actions = [
            load.linearise(state.displacement, fraction, hint, definite)
            for load, hint in zip_longest(system.loads, state.hints)
        ]
        self.internal = system.body.scatter(self.prisms.forces())
        self.residual = self.internal - sum(action.force for action in self.actions)
        if damping:
            moved = state.displacement - damping.displacement
            self.residual += damping.strength * system.drag * moved
        self.energy = float(self.deformed.energies.sum()) + sum(a.energy for a in self.actions)
        self.jacobian = system.freedoms.jacobian(state.pose, fraction)
        self.remainders = [a.remainder for a in self.actions if a.remainder is not None]

    @cached_property
    def _geometric(self) -> Floats:
        predicted = self.state.predicted
        return self.deformed.geometric(self.prisms.resultants if predicted is None else predicted)

    @cached_property
    def values(self) -> Floats:
        """The symmetric part of the nodal stiffness, in the system's nodal pattern."""
        geometric = self._geometric
        if self.definite:
            geometric = self.prisms.tension_only(geometric)
        blocks = [action.blocks for action in self.actions]
        values = self.system.nodal.assemble(self.prisms.stiffness(geometric), blocks)
        if self.damping:
            values[self.system.nodal.diagonal] += self.damping.strength * self.system.drag.ravel()
        return values

    def times(self, nodal: Floats, transposed: bool = False) -> Floats:
        """The nodal stiffness, or its transpose, times nodal values."""
        flat = nodal.ravel()
        result = self.system.nodal.matrix(self.values) @ flat + self._remainder(flat, transposed)
        return result.reshape(nodal.shape)

    def _remainder(self, flat: Floats, transposed: bool) -> Floats:
        parts = (
            part.rmatvec(flat) if transposed else part.matvec(flat) for part in self.remainders
        )
        return sum(parts, np.zeros_like(flat))

    def reduced_values(self) -> Floats:
        return self.system.reduced.reduce(self.values, self.jacobian, self._curvatures)

    @cached_property
    def _curvatures(self) -> list[Floats]:
        """The supports' geometric stiffness, from the same stresses as the shell's."""
        ties, residual = self.system.freedoms.ties, np.zeros_like(self.residual)
        if not self.definite and any(tie.count for tie in ties):
            internal = self.system.body.scatter(self._geometric @ self.deformed.nodes)
            residual = self.residual + internal - self.internal
        states = zip(ties, self.state.pose.own, strict=True)
        return [tie.curvature(own, residual) for tie, own in states]

    def factor(self) -> Solve:
        """A solver for the symmetric part; NotPositiveDefinite where the state is unstable."""
        return self.system.factor(self.reduced_values(), self.jacobian)

    def solve(self, factor: Solve, right: Floats, transposed: bool = False) -> Floats:
        """Solve with the whole tangent, by iterating on what its symmetric part leaves out."""
        first = factor(right)
        if not self.remainders or not first.any():
            return first

        def apply(step: Floats) -> Floats:
            return step + factor(
                self.jacobian.T @ self._remainder(self.jacobian @ step, transposed)
            )

        operator = LinearOperator((len(right),) * 2, apply, dtype=float)
        answer, _ = gmres(operator, first, rtol=1e-9, restart=40, maxiter=2)
        if np.linalg.norm(apply(answer) - first) > 1e-6 * np.linalg.norm(first):
            raise NotPositiveDefinite
        return answer
