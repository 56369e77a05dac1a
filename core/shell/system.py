"""One body under one load case: its residual and its tangent at any state."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from ..arrays import Floats, dot, scatter
from ..cholesky import NotPositiveDefinite, Solve
from .body import Body
from .floating import Floating, find_floating, without_anchors
from .freedoms import Freedoms, Pose
from .linearised import Linearised
from .loads.base import Load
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
        return State(self.freedoms.start(), np.zeros((len(self.body.layout[0]), 2)))

    @cached_property
    def inertia(self) -> Floats:
        """(nodes, 6): a lumped mass of total 1, to measure motions with."""
        return np.outer(self.body.patch().shares, np.ones(6))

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
        result = self.deformed.geometric(self.prisms.resultants if predicted is None else predicted)
        return self.prisms.tension_only(result) if self.definite else result

    @cached_property
    def values(self) -> Floats:
        """The symmetric part of the nodal stiffness, in the system's nodal pattern."""
        blocks = [action.blocks for action in self.actions]
        stiffness = self.system.body.stiffness_of_pieces(self.prisms.stiffness(self._geometric))
        values = self.system.nodal.assemble(stiffness, blocks)
        values[self.system.nodal.diagonal] += self._diagonal.ravel()
        return values

    @cached_property
    def _diagonal(self) -> Floats:
        parts = [action.diagonal for action in self.actions if action.diagonal is not None]
        if self.damping:
            parts.append(self.damping.strength * self.system.drag)
        return sum(parts, np.zeros_like(self.residual))

    def times(self, nodal: Floats, transposed: bool = False) -> Floats:
        """The nodal stiffness, or its transpose, times nodal values.

        It goes through the strains, and so keeps digits that the assembled matrix has lost.
        """
        body = self.system.body
        result = body.scatter(self.prisms.times(self._geometric, body.gather(nodal)))
        for load, action in zip(self.system.loads, self.actions, strict=True):
            pushes = dot(action.blocks, nodal[load.pairs[:, 1], None, :3])
            result[:, :3] += scatter(load.pairs[:, 0], pushes, len(nodal))
        remainder = self._remainder(nodal.ravel(), transposed).reshape(nodal.shape)
        return result + self._diagonal * nodal + remainder

    def adjoint(self, factor: Solve, right: Floats) -> Floats:
        """The unknowns' response to nodal values, by the transposed tangent, refined once."""
        answer = self.solve(factor, self.jacobian.T @ right.ravel(), transposed=True)
        left = right - self.times((self.jacobian @ answer).reshape(-1, 6), transposed=True)
        miss = self.jacobian.T @ left.ravel()
        for where, curvature in zip(self.system.freedoms.slices, self._curvatures, strict=True):
            miss[where] -= curvature @ answer[where]
        return answer + self.solve(factor, miss, transposed=True)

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
