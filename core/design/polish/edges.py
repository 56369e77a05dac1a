"""The design variables of a net, or of trimmed bands: how far their edges move.

Each site has a number that widens the bands there. A net also has a vector, by which both families
slide. All are blurred before they act, so bands keep their shape. The gradient leaves out the
cleaning of narrow places, which is rare.
"""

from dataclasses import replace

import numpy as np

from ...numerics.arrays import Floats, scatter
from ...stripes.layout import Pattern
from ...surface.transfer import Transfer
from ..brief import NetBrief
from ..lay.net import Laid
from ..problem import Settings
from ..smoothing import Smoother
from .chain import Drawn

BLUR = 0.3  # radius, in spacings
SLIDE = 3.0  # radians of phase, for a unit of the variables


class Edges:
    def __init__(
        self, brief: NetBrief, pattern: Pattern, fold: Transfer, laid: Laid | None = None
    ) -> None:
        """`fold` says where each vertex reads the level set, which keeps the design symmetric. With
        `laid` bands, their level set is used in place of the given one.
        """
        self.layout, self._pattern, self._fold, self._laid = brief.layout, pattern, fold, laid
        # A band that was thinned away and then widened again would be ragged.
        self._least = -np.inf if laid else brief.fairer.thinnest(pattern.level_set)
        self._site, self._spacing, self._clean = brief.sites, brief.spacing, brief.mend
        self._smoother = Smoother(brief.mesh, brief.sites, BLUR * brief.spacing)
        free = brief.freedom_at(self._smoother)
        self._scales = np.column_stack([np.full(len(free), 1.0 * brief.widths.designed)])
        if laid:
            self._scales = np.column_stack([self._scales, *[SLIDE * free] * 3])
        self.start = np.zeros((brief.sites.max() + 1) * self._scales.shape[1])

    def draw(self, values: Floats, near: Drawn | None, settings: Settings) -> Drawn:
        scales, fold, laid = self._scales, self._fold, self._laid
        fields = scales * self._smoother(values.reshape(-1, scales.shape[1]))[self._site]
        level, slopes = self._pattern.level_set + fields[:, 0], np.ones((len(fields), 1))
        if laid:
            shares, by_change = laid.widths(fields[:, 0])
            level, by_slide, by_shares = laid.net.slid(fields[:, 1:], shares, self._spacing)
            slopes = np.column_stack([(by_shares * by_change).sum(axis=0), by_slide])
        level = self.layout.kept(np.maximum(free := fold.values(level), self._least))
        pattern = replace(self._pattern, level_set=self._clean(level), shares=0.5)

        def pull_back(by_level: Floats) -> Floats:
            by_level = np.where(level == free, by_level, 0)
            by_level = scatter(fold.corners, fold.weights * by_level[:, None], len(by_level))
            by_sites = scatter(
                self._site, by_level[:, None] * slopes * scales, self._site.max() + 1
            )
            return self._smoother.pull_back(by_sites).ravel()

        return Drawn(pattern, pull_back, pull_back)
