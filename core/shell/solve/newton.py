"""Newton's method at one fraction of the load."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...numerics.arrays import Floats, norm
from ...numerics.cholesky import NotPositiveDefinite, Solve
from ..element.material import Inverted
from ..loads.base import TooFar
from .system import Damping, State, System
from .tangent import Tangent

# Convergence is judged by the energy that a step releases, over the energy stored.
TIGHT, LOOSE = 1e-14, 1e-6
ROUND_OFF = 1e-9  # below this, a step that gains nothing on the last has met round-off
REUSE, GAIN, ROUGH_GAIN, NEAR = 1e-3, 2e-2, 0.2, 1e-4
MAX_ITERATIONS, MAX_SLIDES = 20, 200
EASINGS = (0.96, 0.6)
# A step is repaired at most so often, and only if it inverts less than this share of the prisms.
REPAIRS, MOST_INVERTED = 4, 0.05
ARC = 0.2  # the error that `is_one_arc` allows: as a share of the movement, and in radians
MAX_TURN = 1.2  # of a director in one step, in radians; a linear step means nothing beyond it


class Diverged(ArithmeticError):
    """The search ended at this state."""

    def __init__(self, state: State | None = None) -> None:
        self.state = state


class Overshot(Diverged):
    """An obstacle has moved too far in this load step to be followed."""


class Unstable(Diverged):
    """The tangent stayed indefinite."""


@dataclass(frozen=True, eq=False)
class Converged:
    state: State
    factor: Solve  # of the tangent at a state nearby
    iterations: int
    opening: Floats | None = None  # (nodes, 6) the first step, if no tangent was indefinite


def newton(
    system: System,
    state: State,
    fraction: float,
    tolerance: float = TIGHT,
    *,
    rough: bool = False,
    damping: Damping | None = None,
    first: Solve | None = None,
) -> Converged:
    """A stable equilibrium near `state`, or Diverged.

    A `rough` state has stresses that mean little, as after a change of cut. It has no shorter load
    step to fall back on, so steps that go too far are shortened instead of given up. Unless it
    has predicted stresses, its first matrix is guarded against being indefinite. `first` is the
    factorisation that `state` was found with, which then serves for the first step.
    """
    released: list[float] = []
    factor: Solve = np.copy
    indefinite, reuse, last = 0, False, np.zeros_like(state.displacement)
    opening, sprung = None, float(np.abs(state.displacement).max())
    guarded = rough and not state.predicted
    linearise = partial(Tangent, system, fraction=fraction, damping=damping)
    try:
        state = system.follow(state, fraction)[0]
    except TooFar:
        raise Overshot(state) from None
    try:
        retreat = partial(system.retreat, before=system.at_rest(), fraction=fraction)
        tangent = upright(partial(linearise, definite=guarded), state, retreat)
        if first and not any(action.coupling or action.lets_go for action in tangent.actions):
            step = Step(tangent, first)
            last, tangent = (opening := step.nodal), step.longest(linearise, 1)
            del step
        iteration, left = -1, MAX_ITERATIONS * (2 if rough else 1)
        while (iteration := iteration + 1) < left:
            state = tangent.state
            try:
                tangent, factor = (tangent, factor) if reuse else _factored(tangent)
            except NotPositiveDefinite:
                # An indefinite tangent says little far from equilibrium. Close to one, it means
                # instability.
                indefinite += 3 if released and released[-1] < NEAR * tangent.energy else 1
                if indefinite > (10 if rough else 5) or tangent.definite:
                    raise
                tangent = linearise(tangent.state, definite=True)
                factor = tangent.factor()
            step = Step(tangent, factor)
            # The guarded first matrix is always definite, so it does not prove stability.
            borrowed = guarded and reuse and iteration == 1
            gain = ROUGH_GAIN if borrowed else GAIN
            if reuse and step.released > max(gain * released[-1], tolerance * tangent.energy):
                # A slender part has turned, so the old factorisation would mistake its bending for
                # stretch.
                del step
                tangent, reuse = tangent if borrowed else linearise(tangent.state), False
                continue
            released.append(step.released)
            opening = step.nodal if opening is None else opening
            if sprung and _is_round_off(step, sprung):
                # No load acts any more. With an energy of zero, the relative test of convergence
                # fails.
                sprung, state = 0.0, replace(system.at_rest(), loads=state.loads, hints=state.hints)
                tangent, reuse, released = linearise(system.follow(state, fraction)[0]), False, []
                continue
            plain = tangent.exact and not step.prescribed and not borrowed
            stalled = len(released) > 1 and not reuse and released[-1] > 0.25 * released[-2]
            enough = max(tolerance, ROUND_OFF if stalled else 0.0) * tangent.energy
            if plain and (step.released <= enough or step.negligible):
                state, changed = system.follow(step.take(1.0), fraction, thorough=True)
                if not changed:
                    return Converged(state, factor, iteration + 1, None if indefinite else opening)
                # Something more touches, which begins the search anew.
                tangent, reuse, released = upright(linearise, state, retreat), False, []
                left = max(left, min(iteration + MAX_ITERATIONS, 3 * MAX_ITERATIONS))
                continue
            # A sleeve that slides round a body needs many steps of about the same size.
            slides = step.repeats(last) and any(action.coupling for action in tangent.actions)
            # A part peels off an obstacle a row at a time, and each may release more than the last.
            peels = any(action.lets_go for action in tangent.actions)
            left, last = min(left + (slides or peels), MAX_SLIDES), step.nodal
            recent = released[-7 if rough else -5 : -1]
            if len(released) > 6 and released[-1] > max(recent) and not (peels or slides):
                break
            # Close to the answer, a step on the same factorisation gains nearly as much.
            close = step.released <= min(REUSE, 1e6 * tolerance) * tangent.energy
            reuse = plain and close and not damping and len(released) > iteration
            earlier = tangent.prisms if reuse else None
            # After the bands have moved, the second step mostly corrects stresses, so reuse the
            # first matrix.
            reuse |= rough and iteration == 0 and not step.prescribed
            # After a long slide, the straight way from the start would lead through the obstacle.
            tries, far = 5 if rough else 1, slides and iteration >= MAX_ITERATIONS // 2
            tangent = step.longest(partial(linearise, earlier=earlier), tries, thorough=far)
            del step, earlier  # and with them the old tangent, before the new one is assembled
    except (Inverted, TooFar):
        pass
    except NotPositiveDefinite:
        raise Unstable(tangent.state) from None
    raise Diverged(state)


def _is_round_off(step: "Step", start: float) -> bool:
    """Whether the step ends at the rest state, within round-off of the movement at `start`."""
    return bool(np.abs(step.tangent.state.displacement + step.nodal).max() < 1e-12 * start)


def is_one_arc(system: System, start: State, fraction: float, end: Converged) -> bool:
    """Whether the path's slopes at the two ends of a load step account for all of it.

    They do not where the part has snapped or buckled on the way. `fraction` is the start's.
    """
    if end.opening is None or any(load.bears for load in end.state.loads):
        return False
    try:
        back = Step(Tangent(system, end.state, fraction), end.factor).nodal
    except (Inverted, TooFar, NotPositiveDefinite):
        return False
    moved = end.state.displacement - start.displacement
    miss = moved - (end.opening - back) / 2
    # Directors show a small region that has flipped, which the largest movement would hide.
    turn = (norm(miss[:, 3:]) / norm(system.body.rest[:, 3:])).max()
    return bool(norm(miss[:, :3]).max() < ARC * norm(moved[:, :3]).max() and turn < ARC)


def _factored(tangent: Tangent) -> tuple[Tangent, Solve]:
    """The tangent and its solver, with any pressure eased as far as definiteness needs.

    Against the bending of a slender inflated part, the wall's tension and the pressure nearly
    cancel, so the least mismatch between them makes the tangent indefinite.
    """
    inflated = any(load.inflates for load in tangent.system.loads) and not tangent.definite
    tried = tangent
    for share in EASINGS if inflated else ():
        with suppress(NotPositiveDefinite):
            return tried, tried.factor()
        tried = tangent.eased(share)
    return tried, tried.factor()


class Step:
    def __init__(self, tangent: Tangent, factor: Solve) -> None:
        self.tangent, state = tangent, tangent.state
        placed = tangent.system.freedoms.place(state.pose, tangent.fraction)
        gap = placed.displacement - state.displacement
        self.prescribed = bool(gap.any())
        residual, recentring = tangent.residual, np.zeros(tangent.jacobian.shape[1])
        if self.prescribed:
            recentring = tangent.system.without_drift(gap, tangent.jacobian)
            gap += (tangent.jacobian @ recentring).reshape(gap.shape)
            residual = residual + tangent.times(gap)
        right = -(tangent.jacobian.T @ residual.ravel())
        self.unknowns = tangent.solve(factor, right)
        self.nodal = gap + (tangent.jacobian @ self.unknowns).reshape(gap.shape)
        self.released = abs(float(self.unknowns @ right)) / 2
        self.unknowns += recentring
        self.negligible = np.abs(self.nodal).max() <= 1e-12 * np.abs(state.displacement).max()

    def repeats(self, last: Floats) -> bool:
        return bool(np.linalg.norm(self.nodal - last) < 0.4 * np.linalg.norm(last))

    def take(self, length: float) -> State:
        tangent, nodal = self.tangent, length * self.nodal
        system, state = tangent.system, tangent.state
        predicted, enhanced = tangent.prisms.predict(system.body.gather(self.nodal))
        pose = system.freedoms.advance(state.pose, nodal, length * self.unknowns, tangent.fraction)
        hints = tuple(
            each.predict(self.nodal) if each.predict else None for each in tangent.actions
        )
        enhanced = state.enhanced + length * enhanced
        return replace(state, pose=pose, enhanced=enhanced, predicted=predicted, hints=hints)

    def longest(
        self,
        linearise: Callable[[State], Tangent],
        tries: int,
        most: float = 1.0,
        thorough: bool = False,
    ) -> Tangent:
        """The state after the step. The step is halved until no director turns too far and no prism
        inverts.
        """
        system = self.tangent.system
        turn = (norm(self.nodal[:, 3:]) / norm(system.body.rest[:, 3:])).max()
        retreat = partial(system.retreat, before=self.tangent.state, fraction=self.tangent.fraction)
        for length in most * 0.5 ** np.arange(tries):
            if length * turn <= MAX_TURN:
                with suppress(Inverted, TooFar):
                    state = system.follow(self.take(length), self.tangent.fraction, thorough)[0]
                    return upright(linearise, state, retreat)
        raise Inverted


def upright(
    linearise: Callable[[State], Tangent], state: State, retreat: Callable[..., State]
) -> Tangent:
    """The tangent at a state. If a few thin prisms are inside out, they are put right first."""
    for _ in range(REPAIRS + 1):
        try:
            tangent = linearise(state)
            prisms = np.flatnonzero(tangent.deformed.mirrored)
            if len(prisms) <= tangent.system.creases:
                return tangent
            tangent.system.folded = True
        except Inverted as inverted:
            prisms = inverted.prisms
        if len(prisms) > MOST_INVERTED * len(state.enhanced):
            break
        state = retreat(state, prisms=prisms)
    raise Inverted
