"""The kinds of `shell.construction`: how the stripes are built into the wall."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ...numerics.arrays import Floats


class Construction(ABC):
    """Each subclass is one value of the key, and its docstring describes that to the user."""

    name: str
    striped = True
    has_bands = True  # Its stripes have edges, so they can cross, end and vary in width.
    side_by_side = False  # Both materials go through the whole wall, beside each other.
    on_sheet = False  # The stiff bands stand on one side of a sheet.
    waved = False  # The wall itself rises and falls.
    relief = ""  # What the user calls the stripes, if they have a height.

    @property
    def raised(self) -> bool:
        return bool(self.relief)

    @abstractmethod
    def wall(self) -> Any:
        """The solver's class for it."""

    def mass_of_area(
        self, thickness: Floats, height: Floats, share: Floats, densities: Any, spacing: float
    ) -> Floats:
        """A quick estimate in kg/m². `densities` are the soft material's and the stiff one's."""
        soft, stiff = densities
        return thickness * (soft + (stiff - soft) * share) + 0 * height


class Through(Construction):
    """Each band is one material through the whole wall"""

    name, side_by_side = "through", True

    def wall(self) -> Any:
        from ...shell.wall.body import Shell

        return Shell


class Overlay(Construction):
    """Stiff stripes stand on one side of a sheet"""

    name, on_sheet, relief = "overlay", True, "ribs"

    def wall(self) -> Any:
        from ...shell.wall.overlay import OverlaidShell

        return OverlaidShell

    def mass_of_area(
        self, thickness: Floats, height: Floats, share: Floats, densities: Any, spacing: float
    ) -> Floats:
        soft, stiff = densities
        return soft * thickness + stiff * height * share


class Waves(Construction):
    """The wall is of the stiff material alone, and the stripes are waves in it"""

    name, has_bands, waved, relief = "ribs", False, True, "waves"

    def wall(self) -> Any:
        from ...shell.wall.ribs import RibbedShell

        return RibbedShell

    def mass_of_area(
        self, thickness: Floats, height: Floats, share: Floats, densities: Any, spacing: float
    ) -> Floats:
        steepness = np.pi * height / spacing
        return densities[1] * thickness * np.sqrt(1 + steepness**2 / 2) + 0 * share


class Plain(Construction):
    """The wall is of the stiff material alone, without stripes"""

    name, striped, has_bands = "plain", False, False

    def wall(self) -> Any:
        return Through().wall()


CONSTRUCTIONS = {cls.name: cls() for cls in Construction.__subclasses__()}
USUAL = CONSTRUCTIONS[Through.name]


def construction_named(name: Any) -> Construction:
    """For a document that is not checked yet: an unknown name gives the usual one."""
    return CONSTRUCTIONS.get(str(name).strip().lower(), USUAL)
