"""The residual and the stiffness of a system at one state."""

from copy import copy
from dataclasses import replace
from itertools import zip_longest

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from ...numerics.arrays import Floats, dot, scatter
from ...numerics.cholesky import NotPositiveDefinite, Solve
from ...numerics.lazy import cached_property
from ..element.linearised import Linearised, in_blocks
from .system import Damping, State, System

ADJOINT_TOLERANCE = 1e-5  # of the last refinement, in the energy norm
SHAPING = 1e-2  # of a prestretch's energy, which sets the shape; the rest stays locked in


class Tangent:
    """The equations, linearised about a state.

    With `definite`, whatever could make the shell's stiffness indefinite is left out. With
    `earlier`, it serves a step on an earlier factorisation.
    """

    def __init__(
        self,
        system: System,
        state: State,
        fraction: float,
        definite: bool = False,
        damping: Damping | None = None,
        earlier: Linearised | None = None,
    ) -> None:
        self.system, self.state, self.fraction = system, state, fraction
        self.definite, self.damping, self._earlier = definite, damping, earlier
        self.exact = not definite
        self.deformed = system.deform(state.displacement, state.enhanced, fraction)
        self.actions = [
            load.linearise(state.displacement, fraction, hint, definite)
            for load, hint in zip_longest(state.loads or system.loads, state.hints)
        ]
        self.energy = float(self.deformed.energies.sum()) + sum(a.energy for a in self.actions)
        if system.stretches:
            self.energy *= SHAPING
        self.jacobian = system.freedoms.jacobian(state.pose, fraction)
        self.remainders = [a.remainder for a in self.actions if a.remainder is not None]

    def eased(self, share: float) -> "Tangent":
        """With only this share of the pressures' stiffness."""
        other = copy(self)
        other.exact = False
        other.actions = [
            replace(action, blocks=share * action.blocks) if load.inflates else action
            for load, action in zip(self.system.loads, self.actions, strict=True)
        ]
        return other

    @cached_property
    def prisms(self) -> Linearised:
        log_volume = (self.state.predicted or self.deformed).log_volume
        prisms = Linearised(
            self.deformed, log_volume, self.definite, self._earlier, self.state.splints
        )
        self._earlier = None  # and with it the old strains
        if self.damping:
            prisms.add_viscosity(self.damping.strength, self.damping.strain)
        return prisms

    @cached_property
    def internal(self) -> Floats:
        return self.system.body.scatter(self.prisms.forces())

    @cached_property
    def residual(self) -> Floats:
        result = self.internal - sum(action.force for action in self.actions)
        if self.damping:
            moved = self.state.displacement - self.damping.displacement
            result += self.damping.strength * self.system.drag * moved
        return result

    @cached_property
    def _geometric(self) -> Floats:
        result = self.deformed.geometric((self.state.predicted or self.prisms).resultants)
        return self.prisms.tension_only(result) if self.definite else result

    def _values(self) -> Floats:
        """The symmetric part of the nodal stiffness, in the system's nodal pattern."""
        blocks = [action.blocks for action in self.actions]
        nodal, of_pieces = self.system.nodal, self.system.body.stiffness_of_pieces
        chunks = nodal.chunks if len(nodal.chunks) > 1 else [slice(None)]
        stiffness = (of_pieces(self.prisms.stiffness(each)) for each in chunks)
        values = nodal.assemble(stiffness, of_pieces(in_blocks(self._geometric).copy()), blocks)
        for action in self.actions:
            if action.coupling:
                self.system.nodal.add(values, *action.coupling)
        values[self.system.nodal.diagonal] += self._diagonal.ravel()
        return values

    @cached_property
    def _diagonal(self) -> Floats:
        parts = [action.diagonal for action in self.actions if action.diagonal is not None]
        if self.damping:
            parts.append(self.damping.strength * self.system.drag)
        return sum(parts, np.zeros_like(self.state.displacement))

    def times(self, nodal: Floats, transposed: bool = False) -> Floats:
        """The nodal stiffness, or its transpose, times nodal values.

        It goes through the strains, and so keeps digits that the assembled matrix has lost.
        """
        body = self.system.body
        result = body.scatter(self.prisms.times(self._geometric, body.gather(nodal)))
        for load, action in zip(self.system.loads, self.actions, strict=True):
            pushes = dot(action.blocks, nodal[load.pairs[:, 1], None, :3])
            result[:, :3] += scatter(load.pairs[:, 0], pushes, len(nodal))
            if action.coupling:
                result += action.coupled(nodal)
        remainder = self._remainder(nodal.ravel(), transposed).reshape(nodal.shape)
        return result + self._diagonal * nodal + remainder

    def adjoint(self, factor: Solve, right: Floats) -> Floats:
        """The unknowns' response to nodal values by the transposed tangent.

        `factor` may be of a state nearby: the answer is refined until that does not show.
        """
        load = self.jacobian.T @ right.ravel()
        answer, last = self.solve(factor, load, transposed=True), np.inf
        enough = ADJOINT_TOLERANCE**2 * abs(answer @ load)
        for _ in range(12):
            pushed = self.times((self.jacobian @ answer).reshape(-1, 6), transposed=True)
            miss = load - self.jacobian.T @ pushed.ravel()
            for where, curvature in zip(self.system.freedoms.slices, self._curvatures, strict=True):
                miss[where] -= curvature @ answer[where]
            correction = self.solve(factor, miss, transposed=True)
            answer, size = answer + correction, abs(correction @ miss)
            if size <= enough:
                return answer
            if size > 0.1 * last:
                factor = self.factor()
            last = size
        raise NotPositiveDefinite

    def _remainder(self, flat: Floats, transposed: bool) -> Floats:
        parts = (
            part.rmatvec(flat) if transposed else part.matvec(flat) for part in self.remainders
        )
        return sum(parts, np.zeros_like(flat))

    def reduced_values(self) -> Floats:
        return self.system.reduced.reduce(self._values(), self.jacobian, self._curvatures)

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
