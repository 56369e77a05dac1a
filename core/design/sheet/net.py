"""The directions and widths of a net, or of one family that is to be trimmed.

Each step turns every place towards its best direction under the present stresses (Allaire 2002),
and moves the widths by their gradient.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...errors import SolveError
from ...numerics.arrays import Floats
from ...shell.graded.laws import turned, turning
from ...stripes.net import family_share
from ...surface.mesh import Mesh
from ..brief import NetBrief
from ..optimisers.shares import SLACK, ShareSteps
from ..problem import Problem
from ..symmetry import Symmetry
from .crosses import best_turns, harmonics
from .plain import Plain

# The goal settles in a third of these steps. The directions do not, and bands are laid by those.
STEPS, MOVE = 30, 0.15
TURNING = 0.4  # the weight of the latest best directions; it is halved when the goal rises
RISE = 1.02
# How strongly the painted directions pull at half freedom, where 1 is a mean turn's gain.
PULL = 0.5


@dataclass(frozen=True, eq=False)
class NetSheet:
    mesh: Mesh
    along: Floats  # (n, 3)
    shares: Floats  # (families, n) of the spacing
    goal: float
    values: Floats  # of each goal: an estimate of the best that any pattern can do


class NetSearch:
    def __init__(self, problem: Problem, brief: NetBrief, plain: Plain) -> None:
        self._problem, self._brief, self._plain, self._spins = problem, brief, plain, plain.spins
        self._spin, self._symmetry = 2 * brief.families, Symmetry(plain.model.mesh, plain.planes)
        even = family_share(problem.budget) if brief.families == 2 else problem.budget
        low, high = (0.0, 1.0) if brief.trims else (brief.widths.low, brief.widths.high)
        low = brief.narrowest / brief.widest_spacing if brief.keeps_lattice else low
        kept = (plain.fixed + 1) / 2 * np.ones((brief.families, 1))
        self._bounds = [np.where(plain.fixed, kept, each) for each in (low, high)]
        self.even = np.where(plain.fixed, kept, even)

    def sheets(self, near: NetSheet | None = None) -> Iterator[NetSheet]:
        """The best so far, after each step. The steps end where one cannot carry the loads.

        They begin at the widths of a sheet that is `near`, which is on the same mesh.
        """
        plain, spins, steps = self._plain, self._spins, ShareSteps(*self._bounds)
        share = np.full(len(plain.grading), np.median(self.even))
        own = plain.model.laws.net(share, share * (self._brief.families - 1))
        wanted = self._wanted(harmonics(plain.grading, plain.gradient, own), 0 * share)
        angles, widths, best = self._nearest(wanted, plain.painted), self.even, None
        if near:
            angles = self._nearest(wanted, spins.angles(near.along))
            widths = np.clip(near.shares, *self._bounds)
        rate, last = TURNING, np.inf
        for _ in range(STEPS):
            try:
                found = self.evaluate(angles, widths)
            except SolveError:
                return
            excess = self._problem.excess(found.share)
            if best is None or found.goal < best.goal or excess > SLACK:
                best = NetSheet(
                    spins.mesh, spins.along(angles), found.widths, found.goal, plain.model.latest
                )
            yield best
            if self._brief.widths.designed:
                sense = self._problem.settings.share_sense
                widths = steps(
                    widths, found.goal, found.by_widths, sense * found.share_by_widths, excess, MOVE
                )
            rate, last = rate / 2 if found.goal > RISE * last else rate, found.goal
            wanted += rate * (found.wanted - wanted)
            angles = self._nearest(wanted, angles)

    def evaluate(self, angles: Floats, widths: Floats) -> "_Found":
        spins, model, spin = self._spins, self._plain.model, self._spin
        turns = np.angle(spins.to_faces[spin] @ np.exp(1j * spin * angles)) / spin
        mean, half = self._blurred(self._packed(widths, angles))
        on_faces = self._unpacked(spins.to_faces[0] @ mean, spins.to_faces[2] @ half, turns)
        a, b = *on_faces.clip(0, 1), *[0 * turns] * (2 - len(widths))
        own, turn = model.laws.net(a, b), turning(turns)
        goal, (gradient,) = model.evaluate(self._problem.scales, [turned(own, turn)])
        gradient = turned(gradient, turn.swapaxes(1, 2))
        areas = model.mesh.areas / model.mesh.areas.sum()

        def pulled(by_faces: Floats) -> Floats:
            by_mean, by_half = (
                spins.collected(each, s)
                for each, s in zip(self._packed(by_faces, turns), (0, 2), strict=True)
            )
            mean, half = (
                model.mesh.vertex_areas * spins.spread(self._symmetry.pull_back(each, s), s)
                for each, s in ((by_mean, 0), (by_half, 2))
            )
            return self._unpacked(mean, half, angles)

        return _Found(
            goal,
            float(areas @ (a + b - a * b)),
            self._unpacked(mean, half, angles).clip(0, 1),
            pulled(model.laws.net_gradient(a, b, gradient)[: len(widths)]),
            pulled(areas * np.array([1 - b, 1 - a])[: len(widths)]),
            self._wanted(harmonics(own, gradient, own), turns),
        )

    def _blurred(self, fields: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
        mean, half = fields
        blur, symmetry = self._spins.blurred, self._symmetry
        return symmetry(blur(mean, 0), 0), symmetry(blur(half, 2), 2)

    @staticmethod
    def _packed(widths: Floats, angles: Floats) -> tuple[Floats, Floats]:
        return widths.mean(axis=0), (widths[0] - widths[-1]) / 2 * np.exp(2j * angles)

    def _unpacked(self, mean: Floats, half: Floats, angles: Floats) -> Floats:
        lead = (half * np.exp(-2j * angles)).real
        return np.array([mean + lead, mean - lead])[: self._brief.families]

    def _wanted(self, found: tuple[Floats, Floats], turns: Floats) -> Floats:
        """The best direction at each vertex. Its length is what it gains, divided by
        the mean gain."""
        spins, spin, areas = self._spins, self._spin, self._spins.mesh.areas
        best = best_turns(*found, spin) * np.exp(1j * spin * turns)
        best *= np.sqrt(areas / (np.abs(best) + 1e-300))  # so that peaks do not rule far around
        best *= areas.sum() / (np.abs(best).sum() or 1.0)
        return self._symmetry(spins.spread(spins.collected(best, spin), spin), spin)

    def _nearest(self, wanted: Floats, angles: Floats) -> Floats:
        """The wanted directions as the angles nearest to these, so that no family swaps."""
        plain, spin, freedom = self._plain, self._spin, self._brief.freedom
        painted = np.exp(1j * spin * plain.painted)
        wanted = freedom**2 * wanted + PULL * (1 - freedom) ** 2 * painted
        held = np.clip(2 * self._spins.blurred(1.0 * plain.locked, 0), plain.locked, 1)
        wanted = (1 - held) * wanted + held * painted
        return angles + np.angle(wanted * np.exp(-1j * spin * angles)) / spin


@dataclass(frozen=True, eq=False)
class _Found:
    goal: float
    share: float
    widths: Floats  # as they act, after the blur
    by_widths: Floats
    share_by_widths: Floats
    wanted: Floats
