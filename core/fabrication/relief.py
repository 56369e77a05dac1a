"""Keeping ribs and waves from running into the wall, or into each other, where it bends tightly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics.arrays import Bools, Floats, scatter
from ..surface.mesh import Mesh
from ..surface.offset import offset_points
from .print_check import layer_crosses, layer_folds

SPARE = 1.1  # the print follows the original shape, which may bend a little more than its mesh
ROUNDS, DAMPING, RINGS = 12, 0.25, 3


def ribs_cross(mesh: Mesh, back: Floats | float, crest: Floats | float) -> Bools:
    """(m,): the faces on which a layer between these offsets would cross itself."""
    lower, upper = offset_points(mesh, back), offset_points(mesh, SPARE * crest)
    crossed = layer_crosses(mesh.triangles, lower, upper)
    if crossed.any() and not crossed.all():  # a fold hides where the layer meets itself beside it
        crossed[~crossed] = layer_crosses(mesh.triangles[~crossed], lower, upper)
    return crossed


@dataclass(frozen=True, eq=False)
class Unfolder:
    """Flattens a wave, from −1 to 1, around the places where its wall would fold over."""

    mesh: Mesh  # the wall's middle, without waves
    thickness: Floats | float
    height: float
    level: Floats  # (n,) the wave's value on the surface as it was modelled

    def __call__(self, wave: Floats) -> Floats:
        triangles, count = self.mesh.triangles, len(wave)
        for _ in range(ROUNDS):
            folded = self._folds(wave) & ~self._folded_anyway
            if not folded.any():
                break
            near = 1.0 * np.isin(np.arange(count), triangles[folded])
            for _ in range(RINGS):
                around = np.repeat(near[triangles].mean(axis=1)[:, None], 3, axis=1)
                near = np.maximum(near, scatter(triangles, around, count) / self._faces_around)
            wave = wave + DAMPING * near * (self.level - wave)
        return wave

    @cached_property
    def _faces_around(self) -> Floats:
        return 1.0 * np.bincount(self.mesh.triangles.ravel())

    @cached_property
    def _folded_anyway(self) -> Bools:
        return self._folds(self.level)

    def _folds(self, wave: Floats) -> Bools:
        mesh = self.mesh
        middle = Mesh(
            mesh.vertices + self.height / 2 * wave[:, None] * mesh.normals, mesh.triangles
        )
        return layer_folds(middle, (SPARE * self.thickness / 2 * middle.mitres.T).T)
