"""Newton's method at one fraction of the load."""

from dataclasses import dataclass

import numpy as np

from ..arrays import norm
from ..cholesky import NotPositiveDefinite, Solve
from .material import Inverted
from .system import Damping, State, System
from .tangent import Tangent

# Convergence is judged by the energy that a step releases, over the energy stored.
TIGHT, LOOSE = 1e-14, 1e-6
ROUND_OFF = 1e-9  # below this, a step that gains nothing on the last has met round-off
REUSE = 1e-3
MAX_ITERATIONS = 20
MAX_TURN = 1.2  # of a director in one step, in radians; a linear step means nothing beyond it


class Diverged(ArithmeticError):
    pass


class Unstable(Diverged):
    """The tangent stayed indefinite."""


@dataclass(frozen=True, eq=False)
class Converged:
    state: State
    factor: Solve  # of the tangent at a state nearby
    iterations: int


def newton(
    system: System,
    state: State,
    fraction: float,
    tolerance: float = TIGHT,
    *,
    rough: bool = False,
    damping: Damping | None = None,
) -> Converged:
    """A stable equilibrium near `state`, or Diverged.

    A `rough` state has stresses that mean little, as after a change of cut.
    """
    freedoms, body = system.freedoms, system.body
    released: list[float] = []
    indefinite, reuse = 0, None
    for iteration in range(MAX_ITERATIONS):
        try:
            tangent = Tangent(system, state, fraction, rough and iteration == 0, damping, reuse)
            try:
                if reuse is None:
                    factor = tangent.factor()
            except NotPositiveDefinite:
                indefinite += 1
                if indefinite > 2 or tangent.definite:
                    raise
                tangent = Tangent(system, state, fraction, True, damping)
                factor = tangent.factor()
            gap = freedoms.place(state.pose, fraction).displacement - state.displacement
            residual = tangent.residual + tangent.times(gap) if gap.any() else tangent.residual
            right = -(tangent.jacobian.T @ residual.ravel())
            step = tangent.solve(factor, right)
        except Inverted:
            raise Diverged from None
        except NotPositiveDefinite:
            raise Unstable from None

        nodal_step = gap + (tangent.jacobian @ step).reshape(gap.shape)
        if not (norm(nodal_step[:, 3:]) <= MAX_TURN * norm(body.rest[:, 3:])).all():
            raise Diverged
        predicted, enhanced_step = tangent.prisms.predict(body.gather(nodal_step))
        pose = freedoms.advance(state.pose, nodal_step, step, fraction)
        hints = tuple(
            each.predict(nodal_step) if each.predict else None for each in tangent.actions
        )
        state = State(pose, state.enhanced + enhanced_step, predicted, hints)

        released.append(abs(float(step @ right)))
        stalled = iteration > 0 and not reuse and released[-1] > 0.25 * released[-2]
        enough = max(tolerance, ROUND_OFF if stalled else 0.0) * 2 * tangent.energy
        negligible = np.abs(nodal_step).max() <= 1e-12 * np.abs(pose.displacement).max()
        if not (tangent.definite or gap.any()) and (released[-1] <= enough or negligible):
            return Converged(state, factor, iteration + 1)
        # Close to the answer, steps on the same factorisation cost a third and gain nearly as much.
        close = released[-1] <= min(REUSE, 1e6 * tolerance) * 2 * tangent.energy
        gaining = not reuse or released[-1] < 1e-2 * released[-2]
        plain = not (tangent.definite or damping or gap.any())
        reuse = tangent.prisms if close and gaining and plain else None
        if iteration >= 6 and released[-1] > max(released[-5:-1]):
            break
    raise Diverged
