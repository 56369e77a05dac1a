"""Weigh as little as possible."""

from collections.abc import Sequence

from ...shell.solve.equilibrium import Equilibrium
from .base import Measure


class Mass:
    """In kilograms. It has no gradient: `sizing` pursues it, around stages that stiffen."""

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        return Measure(equilibria[0].body.mass, {})
