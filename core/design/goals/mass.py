"""Weigh as little as possible."""

from collections.abc import Sequence

from ...shell.solve.equilibrium import Equilibrium
from .base import Measure


class Mass:
    """The mass in kilograms. It needs no gradient, since `sizing` lowers it by trying sizes."""

    def measure(self, equilibria: Sequence[Equilibrium]) -> Measure:
        return Measure(equilibria[0].body.mass, {})
