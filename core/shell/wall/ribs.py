"""A wall of one material, pushed in and out along its normals: the paper's geometry mode."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, dot, scatter
from ...numerics.lazy import cached_property
from ...surface.mesh import Mesh
from ...surface.mirrored import MirroredMesh
from .body import Body, Shell
from .cut import cut_mesh


@dataclass(frozen=True, eq=False)
class RibbedShell(Shell):
    waved = True

    def cut(self, level_set: Floats) -> Body:
        """Here the level set is the wave itself, from −1 in a trough to 1 on a crest."""
        whole = cut_mesh(self.mesh, np.ones(len(self.mesh.vertices)))
        return _RibbedBody(shell=self, cut=whole, wave=level_set)


@dataclass(frozen=True, eq=False, kw_only=True)
class _RibbedBody(Body):
    """The director is ½ h S A / |S|², for the sums S of area vectors and A of areas around it."""

    shell: RibbedShell
    wave: Floats

    @cached_property
    def _rise(self) -> Floats:
        return 0.5 * self.shell.height * self.shell.drawn.coarse.normals

    @property
    def _half(self) -> Floats:
        return 0.5 * self.shell.on_drawn(self.shell.thickness)[:, None]

    @cached_property
    def _wall(self) -> Mesh:
        middle = self.shell.rest[: len(self.wave), :3] + self.wave[:, None] * self._rise
        return Mesh(middle, self.shell.drawn.coarse.triangles)

    @property
    def _kept(self) -> Floats | float:
        """What is left of a sum of area vectors, once the mirror image's is added."""
        mesh = self.shell.drawn.coarse
        return 1.0 - mesh.mirrored if isinstance(mesh, MirroredMesh) else 1.0

    @cached_property
    def _sums(self) -> tuple[Floats, Floats, Floats]:
        """S, A and |S|²."""
        wall = self._wall
        around = np.repeat(wall.area_vectors[:, None], 3, axis=1)
        vectors = scatter(wall.triangles, around, len(self.wave)) * self._kept
        return vectors, 3 * wall.vertex_areas[:, None], dot(vectors, vectors)[:, None]

    @cached_property
    def rest(self) -> Floats:
        vectors, areas, squared = self._sums
        directors = self._half * vectors * areas / squared
        return self.shell.drawn.extend(np.hstack([self._wall.vertices, directors]))

    def level_set_gradient(self, by_rest: Floats) -> Floats:
        wall, (vectors, areas, squared) = self._wall, self._sums
        by_rest = self.shell.drawn.pull_back(by_rest)
        pull = self._half * by_rest[:, 3:] / squared
        by_areas = dot(pull, vectors)[:, None]
        by_vectors = self._kept * areas * (pull - 2 * by_areas * vectors / squared)
        by_face = by_vectors[wall.triangles].sum(axis=1)
        by_face += by_areas[wall.triangles].sum(axis=1) * wall.face_normals
        by_corner = 0.5 * np.cross(by_face[:, None], np.roll(wall.sides, -1, axis=1))
        return dot(by_rest[:, :3] + scatter(wall.triangles, by_corner, len(self.wave)), self._rise)
