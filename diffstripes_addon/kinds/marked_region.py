"""The region on which a kind draws its mark, in the world and in the scene's units."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.numerics.arrays import Floats, Ints, unit
from ..blender import glyphs
from ..blender.glyphs import Lines
from ..mesh.viewport_mesh import ViewportMesh

PIN, LOAD, TARGET = (0.1, 0.85, 0.75, 1.0), (1.0, 0.2, 0.12, 1.0), (0.45, 0.95, 0.15, 1.0)


@dataclass(frozen=True, eq=False)
class MarkedRegion:
    mesh: ViewportMesh
    members: Ints

    @property
    def size(self) -> float:
        """Of the whole part."""
        return self.mesh.in_metres.size / self.mesh.placement.metres

    @property
    def at_rest(self) -> Floats:
        return self.mesh.rest.vertices[self.members]

    @property
    def centre(self) -> Floats:
        """Where it is shown."""
        return self.mesh.shown.vertices[self.members].mean(axis=0)

    def few(self, across: int = 16) -> Ints:
        """Vertices spread over the region, so that their marks do not hide it."""
        cell = self.size / across
        while len(chosen := glyphs.thinned(self.at_rest, cell)) > 2 * across:
            cell *= 1.3
        return self.members[chosen]

    def dots(self, radius: float, across: int = 16) -> Floats:
        """`radius` is a share of the part's size."""
        return glyphs.diamonds(self.mesh.shown.vertices[self.few(across)], radius * self.size)

    def movement(self, start: Floats, way: Sequence[float] | Floats) -> Lines:
        return Lines(glyphs.arrows(start, np.array(way), self.size), LOAD, 3, True)

    def push(self, way: Sequence[float] | Floats) -> Lines:
        """From the centre, and of one length whatever that of `way`."""
        return self.movement(self.centre, 0.2 * self.size * unit(np.array(way)))

    def twist(self, centre: Floats, axis: Sequence[float]) -> Lines:
        return Lines(glyphs.twist(centre, np.array(axis), self.size), LOAD, 3, True)
