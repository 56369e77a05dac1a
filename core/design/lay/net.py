"""Laying a net: from its sheet to bands on the fine mesh, as a level set or as
densities to trim."""

from copy import copy

import numpy as np

from ...numerics.arrays import Floats, unit
from ...stripes.layout import Pattern
from ...stripes.net import Families, carried_net
from ...surface.tangents import project
from ...surface.transfer import Transfer
from ..brief import NetBrief
from ..problem import Problem
from ..sheet.net import NetSheet
from .budget import reaching

CROWDING = 0.5  # the logarithm of the most by which stripes crowd before they fork
WIDEST = 1.4  # the logarithm of the most by which the budget may scale laid bands, either way
SPARE = 1.15  # over the narrowest width, since the mesh cuts a little off each band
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
        widest = brief.widest_spacing
        spacing = widest if brief.keeps_lattice else min(brief.spacing, widest)
        families = Families(mesh, along, brief.families, spacing, brief.sites)
        self.shares = shares[:, np.unique(brief.sites, return_index=True)[1]][:, brief.sites]
        # Stripes may crowd as far as their bands, which narrow with them, still print.
        room = 1.0 if brief.trims else np.log(np.mean(self.shares) / brief.widths.low) / 2
        crowding = float(np.clip(room, 0, CROWDING)) * (not brief.keeps_lattice)
        self.net = families.net(np.pi, self.shares, crowding, spreading=np.log(widest / spacing))
        self._least = np.minimum(brief.narrowest / self.net.spacings, 0.5)

    def pattern(self) -> Pattern:
        level_set = self._brief.layout.kept(self.level_set())
        return Pattern(self.net.along, np.zeros(len(level_set)), level_set, 0.5)

    def draft(self, problem: Problem) -> Pattern:
        """A quick pattern to show. It is within the budget, but is not cleaned."""

        def level_set(by: float) -> Floats:
            return self.widened(WIDEST * by).level_set()

        sense = problem.settings.share_sense
        by = reaching(self._brief, level_set, problem.budget, sense) if sense else 0.0
        return self.widened(WIDEST * by).pattern()

    def widened(self, change: float) -> "Laid":
        other = copy(self)
        other.shares = self.shares * np.exp(change)
        return other

    def widths(self, change: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """(families, n): the shares times exp(change), within what prints; and their slopes."""
        shares, least = self.shares * np.exp(change), self._least
        if self._brief.trims:
            widths = np.where(shares < least / 2, -0.5, np.maximum(shares, least))
        else:
            least = np.minimum(SPARE * least, 0.5)
            widths = shares.clip(least, 1 - least)
        return widths, shares * (widths == shares)

    def level_set(self) -> Floats:
        return self._fold.values(self.net.level_set(self.widths()[0], self._brief.spacing))

    def lattice(self) -> Floats:
        """The level set of all bands at their narrowest."""
        return self._fold.values(self.net.level_set(SPARE * self._least, self._brief.spacing))

    def densities(self) -> tuple[Floats, Floats]:
        """The densities (n,) that trimming starts from, and the most that each may be.

        Bands that are too narrow to print become wide and faint. The upper bounds keep bands on
        their lines where the directions are to be kept.
        """
        brief, widths = self._brief, np.maximum(self.shares, self._least)
        depths, edge = self.net.depths(widths), float(np.median(brief.mesh.edge_lengths))
        inside = np.clip(0.5 + depths / edge, 0, 1) * self.shares / widths
        room = (ROOM + (1 - brief.kept) ** 2) * brief.spacing
        within = np.clip(0.5 + (depths.max(axis=0) + room) / edge, 0, 1)
        laid = 1 - (1 - inside).prod(axis=0)
        if brief.lean:  # where the few ribs end up must not depend on where the stripes fell
            laid = (laid + laid.mean()) / 2
        return self._fold.values(laid), self._fold.values(within)
