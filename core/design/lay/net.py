"""A net's sheet as bands on the fine mesh: as a level set, or as densities to be trimmed."""

from collections.abc import Callable

import numpy as np

from ...numerics.arrays import Floats, unit
from ...shell.wall.cut import share_if_cut
from ...stripes.layout import Pattern
from ...stripes.net import Families, carried_net
from ...surface.tangents import project
from ...surface.transfer import Transfer
from ..brief import NetBrief
from ..problem import Problem
from ..sheet.net import NetSheet

ROOM = 0.05  # in spacings: by so much, bands whose directions are kept may still widen


class Laid:
    def __init__(self, brief: NetBrief, sheet: NetSheet, fold: Transfer) -> None:
        """The bands are read at the places of `fold`, which makes them symmetric."""
        self._brief, self._fold, mesh = brief, fold, brief.mesh
        transfer = Transfer(sheet.mesh, mesh.vertices)
        along, shares = carried_net(transfer, sheet.mesh.normals, sheet.along, sheet.shares)
        along = unit(project(along, mesh.normals))
        exact = brief.kept == 1
        swapped = exact & (np.abs((along * brief.painted).sum(axis=1)) < 0.5**0.5)
        along, shares = (
            np.where(exact[:, None], brief.painted, along),
            np.where(swapped, shares[::-1], shares),
        )
        families = Families(mesh, along, brief.families, brief.spacing, brief.sites)
        self.shares = shares[:, np.unique(brief.sites, return_index=True)[1]][:, brief.sites]
        self.net = families.net(np.pi, self.shares if brief.widths.designed else None)
        self._least = np.minimum(brief.narrowest / self.net.spacings, 0.5)

    def pattern(self, level_set: Floats) -> Pattern:
        return Pattern(self.net.along, 0 * level_set, self._brief.layout.kept(level_set), 0.5)

    def widths(self, factor: float = 1.0) -> Floats:
        """(families, n): the shares times a factor, within what prints."""
        shares, least = factor * self.shares, self._least
        if not self._brief.trims:
            return shares.clip(least, 1 - least)
        return np.where(shares < least / 2, -0.5, np.maximum(shares, least))

    def level_set(self, factor: float = 1.0) -> Floats:
        return self._fold.values(self.net.level_set(self.widths(factor), self._brief.spacing))

    def densities(self) -> tuple[Floats, Floats]:
        """(n,): with bands that are too narrow to print made wide and faint; and the most that
        each density may be, which keeps bands on their lines where directions are to be kept."""
        brief, widths = self._brief, np.maximum(self.shares, self._least)
        depths, edge = self.net.depths(widths), float(np.median(brief.mesh.edge_lengths))
        inside = np.clip(0.5 + depths / edge, 0, 1) * self.shares / widths
        room = (ROOM + (1 - brief.kept) ** 2) * brief.spacing
        within = np.clip(0.5 + (depths.max(axis=0) + room) / edge, 0, 1)
        return self._fold.values(1 - (1 - inside).prod(axis=0)), self._fold.values(within)


def spending(
    problem: Problem, brief: NetBrief, level_set: Callable[[float], Floats], aim: float = 0.0
) -> float:
    """The argument from −1 to 1 at which a rising level set meets the budget, plus `aim`.

    It is 0 if that keeps to the budget, unless all of it is of use.
    """

    def share(argument: float) -> float:
        return share_if_cut(brief.mesh, brief.layout.kept(level_set(argument))) - aim

    if not problem.settings.share_sense or (problem.excess(share(0)) <= 0 and not brief.stiffens):
        return 0.0
    low, high = -1.0, 1.0
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if share(middle) < problem.budget else (low, middle)
    return low if problem.settings.share_sense > 0 else high
