"""Letting an unstable shell sink into a stable equilibrium, as if it moved through honey.

Each step is an implicit one of c M u' = −residual, so the energy falls, through buckling and
snap-through alike. A shell that is balanced on a saddle is first nudged along its lowest mode.
"""

import numpy as np

from ..arrays import Floats, dot, norm
from ..cholesky import NotPositiveDefinite, Solve
from .material import Inverted
from .newton import LOOSE, Converged, Diverged, Unstable, newton
from .system import State, System, Tangent

MAX_STEPS = 120
RUNAWAY = 20  # a displacement of this many diameters has left its supports behind


def settle(system: System, state: State, fraction: float, tolerance: float) -> Converged:
    """A stable equilibrium downhill of `state`, or Diverged."""
    shell = system.body.shell
    # About the stiffness of the softest bending that the part can have.
    least = shell.soft.young * shell.thickness**3 / shell.mesh.size**2 * 1e-3
    damping, nudge = 1e4 * least, None
    for _ in range(MAX_STEPS):
        anchor = state.displacement if nudge is None else state.displacement + nudge
        try:
            damped = newton(system, state, fraction, 1e-4, damping=damping, anchor=anchor)
        except Diverged:
            damping *= 8
            if damping > 1e16 * least:
                break
            continue
        moved = norm((damped.state.displacement - state.displacement)[:, :3]).max()
        state, nudge = damped.state, None
        if norm(state.displacement[:, :3]).max() > RUNAWAY * shell.mesh.size:
            break
        try:
            tangent = Tangent(system, state, fraction)
            tangent.factor()
        except Inverted:
            break
        except NotPositiveDefinite:
            damping, factor = _least_damping(tangent, damping, least)
            if moved < shell.thickness:
                nudge = _lowest_mode(tangent, factor) * shell.thickness
            continue
        try:
            return newton(system, state, fraction, min(tolerance, LOOSE))
        except Diverged:
            damping = max(damping / 5, least)
    raise Unstable


def _least_damping(tangent: Tangent, guess: float, least: float) -> tuple[float, Solve]:
    """A damping that makes the tangent definite with little to spare, and its factorisation."""

    def definite(damping: float) -> bool:
        try:
            tangent.factor(damping)
        except NotPositiveDefinite:
            return False
        return True

    damping = guess
    while damping > least and definite(damping / 3):
        damping /= 3
    damping *= 1.2
    for _ in range(40):
        try:
            return damping, tangent.factor(damping)
        except NotPositiveDefinite:
            damping *= 3
    raise Unstable


def _lowest_mode(tangent: Tangent, factor: Solve) -> Floats:
    """The least stable motion, of largest displacement 1, pointing downhill."""
    system, jacobian = tangent.system, tangent.jacobian
    mode = seed_motion(system)
    for _ in range(20):
        mode = (jacobian @ factor(jacobian.T @ (system.inertia * mode).ravel())).reshape(-1, 6)
        mode /= np.abs(mode).max()
    slope = float((mode * tangent.residual).sum())
    curvature = abs(float((mode * tangent.times(mode)).sum()))
    # On a perfect saddle the slope is round-off, and the seed decides.
    return -mode if slope > 1e-4 * curvature * system.body.shell.thickness else mode


def seed_motion(system: System) -> Floats:
    """A lopsided bulge along the normals, so that a perfect shell buckles the same way each run."""
    rest, mesh = system.body.rest, system.body.cut.mesh
    place = (rest[:, :3] - mesh.centroid) / mesh.size
    bulge = np.exp(dot(place, np.array([1.1, 0.7, 0.4]))) + 0.3 * np.sin(
        dot(place, np.array([17.0, 29.0, 23.0]))
    )
    motion = np.zeros_like(rest)
    motion[:, :3] = rest[:, 3:] * (bulge / norm(rest[:, 3:]))[:, None]
    return motion
