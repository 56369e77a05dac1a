"""From phases to the pattern on the whole mesh, and back for gradients."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Bools, Floats, dot, unit
from ..surface.mesh import Mesh
from ..surface.tangents import project
from .level_set import level_set, share_slope
from .mirror import Mirror
from .phases import Phases


@dataclass(frozen=True, eq=False)
class Pattern:
    along: Floats  # (n, 3)
    phase: Floats  # (n,)
    level_set: Floats  # (n,)
    shares: Floats | float  # (n,) where the stiff share varies
    cleaned: Bools | bool = False  # (n,) where the level set was changed to suit the nozzle


@dataclass(frozen=True, eq=False)
class Layout:
    mesh: Mesh
    mirror: Mirror
    fixed: Floats  # (n,) 1 where the shell is kept stiff, −1 where soft, else 0
    waves: bool = False  # whether the level set is the ribs' wave, −cos(phase)
    clean: Callable[[Floats], Floats] | None = None  # makes a level set printable
    # (2, n): the least and the most that a level set may be. They give `fixed` smooth edges.
    bounds: Floats | None = None
    # (2, n), for waves: the level of the surface as modelled, and the share of the wave on top.
    calm: Floats | None = None

    def pattern(self, along: Floats, phase: Floats, shares: Floats | float) -> Pattern:
        values = -np.cos(phase) if self.waves else level_set(phase, shares)[0]
        return self.finished(Pattern(along, phase, self.kept(values), shares))

    def kept(self, level_set: Floats) -> Floats:
        if self.calm is not None:
            level_set = self.calm[0] + self.calm[1] * (level_set - self.calm[0])
        if self.bounds is None:
            return np.where(self.fixed, self.fixed, level_set)
        return np.maximum(np.minimum(level_set, self.bounds[1]), self.bounds[0])

    def fixed_at(self, sample: Callable[[Floats], Floats]) -> Floats:
        """`fixed` at other places, for a function that interpolates."""
        if self.bounds is None:
            return np.rint(sample(self.fixed))
        least, most = map(sample, self.bounds.clip(-1, 1))
        return np.where(least > 0, 1.0, -1.0 * (most < 0))

    def within(self, bounds: Floats) -> "Layout":
        bounded = replace(self, bounds=bounds)
        return replace(bounded, fixed=bounded.fixed_at(np.asarray))

    def with_solid(self, level_set: Floats) -> "Layout":
        """That keeps this solid too, but for what it keeps open."""
        assert self.bounds is not None
        return self.within(np.array([self.kept(level_set), self.bounds[1]]))

    def finished(self, pattern: Pattern) -> Pattern:
        if self.clean is None:
            return pattern
        values = self.clean(pattern.level_set)
        return replace(pattern, level_set=values, cleaned=values != pattern.level_set)

    def kept_shares(self, shares: Floats | float) -> Floats:
        """(n,): with 1 where the shell is kept stiff, and 0 where soft. Ribs have no share."""
        shares = 0.5 if self.waves else shares
        shares = shares if self.calm is None else shares * (self.calm[1] > 0.5)
        return np.where(self.fixed, (self.fixed + 1) / 2, shares)

    def spread(self, phases: Phases, shares: Floats | float) -> Pattern:
        """The pattern of phases on the mirror's half. `shares` is (n,) or a number."""
        mirror, field = self.mirror, phases.field
        along, phase = phases.along[mirror.source], phases.phase[mirror.source]
        if mirror.half is not self.mesh:
            across = np.cross(field.mesh.normals[mirror.source], along)
            phase = np.angle(np.exp(1j * (phase + field.wavenumber * dot(across, mirror.gap))))
            # A reflection turns the phase gradient, and so its quarter turn the other way.
            along = along * mirror.flips * mirror.flips.prod(axis=1, keepdims=True)
            along = unit(project(along, self.mesh.normals))
        return self.pattern(along, phase, shares)

    def pull_back(
        self, phases: Phases, pattern: Pattern, by_level: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """A gradient by the level set, as ones by the half's phases and turns, and the shares."""
        mirror, field = self.mirror, phases.field
        by_level = np.where((self.fixed != 0) | pattern.cleaned, 0, by_level)
        if self.bounds is not None:
            by_level = np.where((pattern.level_set == self.bounds).any(axis=0), 0, by_level)
        by_level = by_level if self.calm is None else by_level * self.calm[1]
        slope = np.sin(pattern.phase) if self.waves else level_set(pattern.phase, pattern.shares)[1]
        by_phase = by_level * slope
        by_turn = -by_phase * field.wavenumber * dot(phases.along[mirror.source], mirror.gap)
        return (
            np.bincount(mirror.source, by_phase, len(mirror.kept)),
            np.bincount(field.site[mirror.source], by_turn, len(phases.turns)),
            by_level * share_slope(pattern.shares) * (not self.waves),
        )
