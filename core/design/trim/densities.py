"""The model that trimming works on: bands as a density of stiff material on a fixed mesh.

    density = step(blur(blur(x)) − threshold),    stiffness = density^penalty

With a high threshold the bands are narrowed, and with a low one widened. The worse of the two
carries the loads, so a band or a gap that is too fine to survive is worth nothing (Wang, Lazarov
and Sigmund 2011). Where all goals ask for stiffness, the narrowed one is the worse.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...numerics.arrays import Floats, Ints, scatter
from ..brief import NetBrief
from ..search_model import SearchModel
from ..smoothing import Smoother
from ..symmetry import Symmetry

MARGIN = 0.12  # the narrowed and the widened design have thresholds this far from ½
BLUR, ANCHOR = 0.3, 1.5  # in narrowest widths: a radius, and how far a band goes on into a clamp
# The middles of the nine equal triangles of a face. With its corners alone, edges would keep to
# the mesh's rows.
_MIDDLES = ([7, 1, 1], [1, 4, 4], [5, 2, 2])
_SAMPLES = np.array([np.roll(each, k) for each in _MIDDLES for k in range(3)]) / 9


@dataclass(frozen=True, eq=False)
class Found:
    goal: float
    by_values: Floats
    share: float
    widened: float  # the share of the widened design, in which a crumb costs more than it is worth
    widened_by_values: Floats


class Densities:
    """The values x are at the sites."""

    def __init__(self, brief: NetBrief, model: SearchModel, symmetry: Symmetry) -> None:
        self._brief, self._model, self._symmetry = brief, model, symmetry
        self._drawn, self._corners = model.common.shell.drawn, model.mesh.triangles
        self._smoother = Smoother(brief.mesh, brief.sites, BLUR * brief.narrowest)
        self._source = _anchors(brief)
        self._fixed = brief.layout.fixed_at(self._sampled)
        self._slope = 4 / brief.spacing * 4 * BLUR * brief.narrowest  # of a level set, by a density

    def level_set(self, values: Floats) -> Floats:
        return self._brief.layout.kept(self._slope * (self._smooth(values) - 0.5))

    def evaluate(self, values: Floats, sharpness: float, penalty: float, scales: Floats) -> Found:
        model, sampled = self._model, self._sampled(self._smooth(values))
        narrow, drawn, wide = (self._step(sampled, sharpness, 0.5 + k * MARGIN) for k in (1, 0, -1))
        printings = [narrow] if self._brief.stiffens else [narrow, wide]
        # The penalty acts on each face's mean, or a face that a crack runs through would be stiff.
        means = [_mean(density) for density, _ in printings]
        goal, gradients = model.evaluate(scales, [model.laws.dense(d**penalty, d) for d in means])
        by_samples = np.zeros_like(sampled)
        for mean, (_, slope), gradient in zip(means, printings, gradients, strict=True):
            by_stiffness, by_mass = model.laws.dense_gradient(gradient)
            by_samples += (penalty * mean ** (penalty - 1) * by_stiffness + by_mass)[
                :, None
            ] * slope
        areas = model.mesh.areas / model.mesh.areas.sum()
        share, widened = (float(areas @ _mean(density)) for density, _ in (drawn, wide))
        costs = self._pull_back(areas[:, None] * wide[1])
        return Found(goal, self._pull_back(by_samples), share, widened, costs)

    def _smooth(self, values: Floats) -> Floats:
        """(n,): the values blurred twice, since one blur would leave a cusp at each vertex."""
        blur, source = self._smoother, self._source
        return self._symmetry(blur(blur(values[source]))[source][self._brief.sites])

    def _sampled(self, values: Floats) -> Floats:
        return self._drawn.extend(values)[self._corners] @ _SAMPLES.T

    def _pull_back(self, by_samples: Floats) -> Floats:
        blur, source = self._smoother.pull_back, self._source
        by_corners = by_samples @ _SAMPLES / len(_SAMPLES)
        by_smooth = self._drawn.pull_back(
            scatter(self._corners, by_corners, len(self._model.mesh.vertices))
        )
        by_sites = np.bincount(
            source[self._brief.sites], self._symmetry.pull_back(by_smooth), len(source)
        )
        return np.bincount(source, blur(blur(by_sites)), len(source))

    def _step(self, smooth: Floats, sharpness: float, threshold: float) -> tuple[Floats, Floats]:
        """A smooth step from (0, 0) to (1, 1), and its slope. Fixed regions keep their material."""
        low, high = np.tanh(sharpness * threshold), np.tanh(sharpness * (1 - threshold))
        rise, fixed = np.tanh(sharpness * (smooth - threshold)), self._fixed
        density = np.where(fixed, fixed > 0, (low + rise) / (low + high)).clip(0, 1)
        return density, (fixed == 0) * sharpness * (1 - rise**2) / (low + high)


def _mean(sampled: Floats) -> Floats:
    return sampled @ np.full(len(_SAMPLES), 1 / len(_SAMPLES))


def _anchors(brief: NetBrief) -> Ints:
    """The site whose value each site takes. Nothing strains inside a clamp, so a band would end
    just short of it, where the search model cannot see the gap."""
    mesh, source = brief.mesh, np.arange(brief.sites.max() + 1)
    inside = brief.clamped & (brief.layout.fixed == 0)
    outside = np.flatnonzero(~inside)
    apart, nearest = KDTree(mesh.vertices[outside]).query(mesh.vertices[inside])
    near = apart < ANCHOR * brief.narrowest
    source[brief.sites[inside][near]] = brief.sites[outside[nearest[near]]]
    return source
