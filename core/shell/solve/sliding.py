"""Following a part that slips on an obstacle, by Newton steps within a trusted distance.

A shorter load step is no help where a cuff turns or a strip snaps: the way is as long as before.
Nor is creep, which resists straining and not sliding. So each node drags on a spring to where it
last was (Levenberg and Marquardt), and that leaves the stiff modes to converge as usual.
"""

from contextlib import suppress
from functools import partial

import numpy as np

from ...numerics.arrays import Floats, norm
from ...numerics.cholesky import NotPositiveDefinite, Solve
from ..element.material import Inverted
from ..loads.base import TooFar
from .newton import LOOSE, MAX_SLIDES, MAX_TURN, Converged, Diverged, Step, newton, upright
from .system import State, System
from .tangent import Tangent

# A step of size 1 moves a node by an edge, or turns a director by this angle.
TURN = MAX_TURN / 3
SMALL = 1e-3  # the size of a step that Newton's method can finish from
ROUGH = 1e-2  # while a step releases more than this share of the energy, the stresses mean little


class Torn(ArithmeticError):
    """An obstacle forces its way through the wall. The message is the place."""


def check_whole(state: State, fraction: float) -> None:
    for load in state.loads:
        if place := load.tear(state.displacement, fraction):
            raise Torn(place)


def slide(system: System, state: State, fraction: float, tolerance: float) -> Converged:
    """A stable equilibrium downhill of `state`, or Diverged, or Torn."""
    body = system.body
    edge = float(np.sqrt(2 * body.shell.mesh.areas.mean()))
    scale = np.ones_like(body.rest) / edge
    scale[:, 3:] = 1 / (TURN * norm(body.rest[:, 3:]))[:, None]
    shares = system.inertia * (edge * scale) ** 2
    linearise = partial(Tangent, system, fraction=fraction)
    retreat = partial(system.retreat, before=state, fraction=fraction)
    drag, trusted, last, rough = 0.0, 1.0, np.zeros_like(scale), True
    with suppress(Inverted, TooFar, NotPositiveDefinite):
        tangent = upright(linearise, system.follow(state, fraction)[0], retreat)
        for _ in range(MAX_SLIDES):
            if system.exhausted:
                break
            check_whole(tangent.state, fraction)
            least = max(tangent.energy / body.shell.mesh.size**2, system.drag[:, 0].sum())
            tangent, factor, drag = _dragged(tangent, shares, drag, least, rough)
            step = Step(tangent, factor)
            move = step.nodal * scale
            size = float(norm(move.reshape(-1, 3)).max())
            settled = step.released <= LOOSE * tangent.energy
            if not drag and tangent.exact and (settled or size < SMALL):
                return newton(system, tangent.state, fraction, tolerance)
            # The energy cannot judge a step, since each is stretched by its own curvature.
            back = (move * last).sum() < -0.3 * np.linalg.norm(move) * np.linalg.norm(last)
            trusted = max(min(trusted, size) / 2, SMALL) if back else min(1.5 * trusted, 1.0)
            rough, last = step.released > ROUGH * tangent.energy, move
            tangent = step.longest(linearise, 5, trusted / max(size, trusted), thorough=True)
            drag = max(drag, least * (size > trusted)) * float(np.clip(size / trusted, 0.25, 4))
            drag = 0.0 if settled or drag < least else drag
    raise Diverged(state)


def _dragged(
    tangent: Tangent, shares: Floats, drag: float, least: float, rough: bool
) -> tuple[Tangent, Solve, float]:
    """The tangent and its solver, with the drag raised until it is definite; and that drag."""
    system, jacobian = tangent.system, tangent.jacobian
    diagonal = system.reduced.cholesky.diagonal(np.arange(jacobian.shape[1]))
    springs = jacobian.multiply(jacobian).T @ shares.ravel()
    plain = tangent.reduced_values()
    for _ in range(12):
        values = plain.copy()
        values[diagonal] += drag * springs
        with suppress(NotPositiveDefinite):
            return tangent, system.factor(values, jacobian), drag
        if rough and not tangent.definite:
            tangent = Tangent(system, tangent.state, tangent.fraction, definite=True)
            plain = tangent.reduced_values()
        else:
            drag = max(6 * drag, least)
    raise NotPositiveDefinite
