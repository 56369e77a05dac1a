"""Let the part give way to its loads as much as can be."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...shell.loads.base import Applied
from ...shell.solve.equilibrium import Equilibrium
from .base import Measure


def _pushes(equilibrium: Equilibrium) -> list[Applied]:
    return [load for load in equilibrium.system.loads if not load.bears]


def forces_at_rest(equilibrium: Equilibrium) -> Floats:
    """(nodes, 6): the forces that the loads of a given size put on the undeformed part."""
    still = np.zeros_like(equilibrium.displacement)
    return sum((load.act(still, 1.0).force for load in _pushes(equilibrium)), still)


@dataclass(frozen=True, eq=False)
class Soften:
    """1 / (f · u), with the forces as they are at rest.

    The stored energy would not do: a strip that hangs straight down stores less the softer it is.
    """

    case: int = 0

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        equilibrium = equilibria[self.case]
        body, moved, forces = (
            equilibrium.body,
            equilibrium.displacement,
            forces_at_rest(equilibrium),
        )
        work = float((forces * moved).sum())
        if not work:
            return Measure(0.0, {})
        still, slope = np.zeros_like(moved), -np.sign(work) / work**2
        by_design = sum(load.design_gradient(body, still, moved) for load in _pushes(equilibrium))
        return Measure(1 / abs(work), {self.case: slope * forces}, slope * by_design)
