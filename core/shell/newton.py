"""Newton's method at one fraction of the load."""

from dataclasses import dataclass

import numpy as np

from ..arrays import norm
from ..cholesky import NotPositiveDefinite, Solve
from .material import Inverted
from .system import Damping, State, System, Tangent

# Convergence is judged by the energy that a step releases, over the energy stored.
TIGHT, LOOSE = 1e-14, 1e-6
ROUND_OFF = 1e-9  # below this, a step that gains nothing on the last has met round-off
MAX_ITERATIONS = 20
MAX_TURN = 1.2  # of a director in one step, in radians; a linear step means nothing beyond it


class Diverged(ArithmeticError):
    pass


class Unstable(Diverged):
    """The tangent stayed indefinite."""


@dataclass(frozen=True, eq=False)
class Converged:
    state: State
    tangent: Tangent  # about the state before the last, negligible step
    factor: Solve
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
    indefinite = 0
    for iteration in range(MAX_ITERATIONS):
        try:
            tangent = Tangent(system, state, fraction, rough and iteration == 0, damping)
            try:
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
        stalled = iteration > 0 and released[-1] > 0.25 * released[-2]
        enough = max(tolerance, ROUND_OFF if stalled else 0.0) * 2 * tangent.energy
        negligible = np.abs(nodal_step).max() <= 1e-12 * np.abs(pose.displacement).max()
        if not (tangent.definite or gap.any()) and (released[-1] <= enough or negligible):
            return Converged(state, tangent, factor, iteration + 1)
        if iteration >= 6 and released[-1] > max(released[-5:-1]):
            break
    raise Diverged
