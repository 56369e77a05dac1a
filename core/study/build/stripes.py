"""From a job's [stripes] and [[constraints]] to a pattern on its mesh."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ...errors import InputError
from ...fabrication.cleaning import Cleaner
from ...fabrication.fairing import Fairer
from ...fabrication.openwork import Frame, Openwork
from ...job.kinds import Constraint, constraints
from ...job.openwork import widest_spacing
from ...job.settings import USUAL_NOZZLE, Stripes
from ...numerics.arrays import Bools, Floats, Ints, unit
from ...shell.wall.cut import share_if_cut
from ...stripes.crossing import Crossing
from ...stripes.even import evened
from ...stripes.layout import Layout, Pattern
from ...stripes.mirror import Mirror
from ...stripes.phases import Phases, StripeField
from ...surface.tangents import project
from ..part.part import Part
from .directions import build_directions

SPECK = 0.1  # the least area of a patch in a net, over that of an opening
FANNING = 0.35  # either way, as a logarithm: a factor of two in all


@dataclass(eq=False)
class StripePlan:
    stripes: Stripes
    constraints: Sequence[Constraint]
    ribs: bool
    part: Part
    sites: Ints | None  # see `StripeField`
    stress_directions: Callable[[], Floats]
    even: bool = False  # whether new phases are evened out
    soft_islands: bool = True  # see `Cleaner`
    trimmed: bool = False  # whether the mesh was made for trimmed bands, and not for these stripes
    frame: Frame | None = None  # of openwork
    relief: Callable[[Layout, float], Layout] = lambda layout, _: layout  # see `with_relief`

    @cached_property
    def spacing(self) -> float | None:
        """The spacing that is laid. A start for trimming is wider if the mesh would
        lose its bands."""
        stripes = self.stripes
        if not (self.trimmed and stripes.spacing) or stripes.stored:
            return stripes.spacing
        edge = float(np.percentile(self.part.mesh.edge_lengths, 90))
        return max(stripes.spacing, edge / min(stripes.band_share, 1 - stripes.band_share))

    def pattern(self) -> Pattern:
        """The given level set, else the stored phases, else newly solved stripes."""
        stripes, count = self.stripes, len(self.part.mesh.vertices)
        if stripes.level_set is not None:
            values = self.part.carry(stripes.level_set, "stripes.level_set")
            size = np.abs(values).max() or 1.0
            if self.layout.waves:
                values = self.layout.kept(values / size)
            elif self.layout.bounds is None:
                values = np.where(self.layout.fixed, size * self.layout.fixed, values)
            else:
                values = self.layout.kept(values)
            given = Pattern(np.zeros((count, 3)), np.zeros(count), values, stripes.stiff_share)
            return self.layout.finished(given)
        if stripes.bands is not None or (self.layout.fixed > 0).all():
            if stripes.bands is None:  # a plain wall needs no stripes laid
                return Pattern(self.directions(), np.zeros(count), np.ones(count), 0.5)
            values = self.layout.kept(self.part.carry(stripes.bands, "stripes.bands"))
            return self.layout.finished(Pattern(self.directions(), np.zeros(count), values, 0.5))
        laid = self._laid()
        if self.frame is None:
            return laid
        assert self.spacing is not None
        # Cleaning must leave the net's own struts and openings as they are.
        own = min(0.7 * stripes.band_share, 0.5 * (1 - stripes.band_share)) * self.spacing
        fairer = self.fairer(min(self.frame.strut, own), self._speck)
        values = self.layout.kept(fairer.rounded(laid.level_set))
        return self.layout.finished(replace(laid, level_set=values, phase=np.zeros(count)))

    def _laid(self) -> Pattern:
        stripes = self.stripes
        if stripes.crossing:
            return self.crossing.pattern(self.crossing.net(self.directions()))
        if stripes.phase is not None:
            return self.rough_layout.pattern(self.directions(), self._stored_phase(), self.shares)
        return self.rough_layout.spread(
            evened(self.phases()) if self.even else self.phases(), self.shares
        )

    @property
    def _play(self) -> tuple[float, float] | None:
        """How far the spacing may vary. Openwork lets its struts fan out, since a fork would leave
        one ending in the air.
        """
        if self.frame is None or self.spacing is None:
            return None
        widest = widest_spacing(self.frame.largest_opening or np.inf, self.stripes.band_share)
        return FANNING, float(np.clip(np.log(widest / self.spacing), 0, FANNING))

    @property
    def _speck(self) -> float:
        assert self.spacing is not None
        return SPECK * (1 - float(np.median(self.shares))) * self.spacing**2

    @cached_property
    def crossing(self) -> Crossing:
        stripes, spacing = self.stripes, self.spacing
        assert spacing is not None
        tidy = self.fairer(self._speck**0.5, self._speck).without_specks
        share = partial(share_if_cut, self.part.mesh)
        return Crossing(
            self.rough_layout,
            spacing,
            stripes.shift,
            self.shares,
            self.sites,
            tidy,
            share,
            self._play,
        )

    def phases(self) -> Phases:
        stripes, mirror = self.stripes, self.layout.mirror
        field = self.field(self.directions())
        if stripes.phase is None:
            return field.start(stripes.shift)
        return field.matching(self._stored_phase()[mirror.kept])

    def field(self, along: Floats) -> StripeField:
        """On the mirror's half, from directions on the whole mesh."""
        mirror, spacing = self.layout.mirror, self.spacing
        assert spacing is not None
        along = unit(project(along[mirror.kept], mirror.half.normals))
        return StripeField(mirror.half, along, spacing, self.half_sites, mirror.planes)

    @cached_property
    def half_sites(self) -> Ints | None:
        kept = self.layout.mirror.kept
        return None if self.sites is None else np.unique(self.sites[kept], return_inverse=True)[1]

    @cached_property
    def layout(self) -> Layout:
        mesh = self.part.mesh
        stiff, soft = self.constrained("stiff"), self.constrained("soft")
        if (stiff & soft).any():
            raise InputError(
                "constraints: some vertices are to be kept both stiff and soft. Part the regions.",
                np.flatnonzero(stiff & soft),
            )
        planes, middle = {}, (mesh.vertices.min(axis=0) + mesh.vertices.max(axis=0)) / 2
        for each in self.constraints:
            if isinstance(each, constraints.Mirror):
                axis = "xyz".index(each.axis)
                planes[axis] = float((middle if each.centre is None else each.centre)[axis])
        layout = Layout(mesh, Mirror(mesh, planes), 1.0 * stiff - soft, self.ribs)
        if self.frame is None:
            layout = self.relief(layout, self._slope)
            return layout if self.ribs else replace(layout, clean=self._cleaner(layout))
        layout = layout.within(self._slope * self.frame.depths)
        fairer = self.fairer(self.frame.strut, self.frame.strut**2)
        return replace(layout, clean=Openwork(self.frame, layout, fairer, self._cleaner(layout)))

    @property
    def rough_layout(self) -> Layout:
        """The layout that new stripes are laid with. It does not yet join openwork into
        one piece."""
        return self.layout if self.frame is None else replace(self.layout, clean=None)

    @cached_property
    def _slope(self) -> float:
        """Of the level set, across a usual interface."""
        stripes, mesh = self.stripes, self.part.mesh
        if stripes.level_set is None:
            assert stripes.spacing is not None
            return 4 / stripes.spacing
        ends = self.part.carry(stripes.level_set, "stripes.level_set")[mesh.edges]
        crossed = (np.ptp(ends, axis=1) / mesh.edge_lengths)[(ends > 0).sum(axis=1) == 1]
        return float(np.median(crossed)) if len(crossed) else 1 / (stripes.nozzle or mesh.size)

    def _cleaner(self, layout: Layout) -> Cleaner | None:
        nozzle, kept = self.stripes.nozzle, layout.fixed != 0
        if self.frame and not nozzle and self.stripes.level_set is None:
            nozzle = min(USUAL_NOZZLE, self.frame.strut)
        if not nozzle:
            return None
        return Cleaner(layout.mesh, nozzle, self._slope, kept, self.sites, self.soft_islands)

    def fairer(self, narrowest: float, speck: float) -> Fairer:
        """For bands that may stand alone, and gaps that may be closed all round."""
        # Openwork has its frame put back afterwards, so that fillets can run into it.
        kept = (
            np.zeros(len(self.part.mesh.vertices), bool) if self.frame else self.layout.fixed != 0
        )
        return Fairer(
            Cleaner(self.part.mesh, narrowest, self._slope, kept, self.sites, None), speck
        )

    def constrained(self, kind: str) -> Bools:
        """(n,): the vertices under constraints of one kind, and those that a seam joins to them."""
        chosen = np.zeros(len(self.part.mesh.vertices), dtype=bool)
        for each in self.constraints:
            if each.kind == kind and hasattr(each, "region"):
                chosen[self.part.region(each.region)] = True
        return chosen if self.sites is None else (np.bincount(self.sites, chosen) > 0)[self.sites]

    @cached_property
    def shares(self) -> Floats | float:
        stripes, mirror = self.stripes, self.layout.mirror
        if stripes.shares is None:
            return stripes.stiff_share
        shares = self.part.carry(stripes.shares, "stripes.shares")[mirror.kept][mirror.source]
        if self.sites is None:
            return shares
        return (np.bincount(self.sites, shares) / np.bincount(self.sites))[self.sites]

    def tied(self, values: Floats) -> Floats:
        """(n,): the same at the vertices that a mirror or a seam ties together."""
        mirror = self.layout.mirror
        site = mirror.source if self.half_sites is None else self.half_sites[mirror.source]
        return np.bincount(site, values)[site] / np.bincount(site)[site]

    def directions(self) -> Floats:
        return build_directions(self.stripes, self.part, self.stress_directions)

    def _stored_phase(self) -> Floats:
        """On the solved mesh. A phase changes sign with its direction."""
        part, along, phase = self.part, self.stripes.along, self.stripes.phase
        assert phase is not None
        if not part.refined:
            return part.carry(phase, "stripes.phase")
        cosine = part.carry(np.cos(phase), "stripes.phase")
        if not isinstance(along, np.ndarray) or len(along) != len(phase):
            return np.arctan2(part.carry(np.sin(phase), "stripes.phase"), cosine)
        sines = part.carry(along * np.sin(phase)[:, None], "stripes.phase")
        along = part.carry(along, "stripes.along", directions=True)
        sine = (sines * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300)
        return np.arctan2(sine, cosine)
