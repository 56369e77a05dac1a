"""A load path that is all but straight, found without its steps.

    u(f) = f u₁ + f² (u(1) − u₁)

u₁ is the small-displacement answer. Where u(1) is within 1% of it, that curve is within 0.2%.
"""

from dataclasses import dataclass

from ...numerics.arrays import Floats, norm
from ...numerics.cholesky import NotPositiveDefinite
from .buckling import LinearResponse
from .equilibrium import Equilibrium
from .newton import Diverged, newton
from .system import System

STRAIGHT = 0.01  # of the largest movement
MOST_TURN, MOST_STRAIN = 0.04, 0.01  # beyond these it is not worth a try


@dataclass(frozen=True, eq=False)
class StraightPath:
    linear: Floats  # (nodes, 6)
    end: Equilibrium

    def shape_at(self, fraction: float) -> Floats:
        return fraction * self.linear + fraction**2 * (self.end.shape - self.linear)


def linear_response(system: System) -> LinearResponse | None:
    """The small-displacement answer, on a twin of the system. None where no path can be
    straight."""
    if system.stretches or any(load.bears for load in system.loads):
        return None
    try:
        return LinearResponse(system.twin())
    except NotPositiveDefinite:
        return None


def straight_path(system: System, linear: LinearResponse) -> StraightPath | None:
    """The whole path from one solve. None if it is too curved, and must be followed in steps."""
    turn = norm(linear.displacement[:, 3:]) / norm(system.body.rest[:, 3:])
    if turn.max() > MOST_TURN or linear.strain > MOST_STRAIN:
        return None
    small = system.body.everywhere(linear.displacement)
    try:
        end = Equilibrium(system, 1.0, newton(system, system.at_rest(), 1.0, first=linear.solve))
    except (Diverged, NotPositiveDefinite):
        return None
    bent = norm((end.shape - small)[:, :3]).max() > STRAIGHT * norm(small[:, :3]).max()
    return None if bent else StraightPath(small, end)
