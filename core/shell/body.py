"""A shell, and the body that a level set makes of it.

Nodal arrays are (nodes, 6): the mid-surface point, then the half-director, in metres. The same
shape holds their displacements, and the forces that work on those.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, dot, scatter
from ..surface.mesh import Mesh
from .cut import Cut, cut_mesh
from .elements import ELEMENTS
from .gaps import Gaps
from .material import Solid
from .prisms import Deformed, Prisms
from .thickness import Parents


@dataclass(frozen=True, eq=False)
class Shell:
    mesh: Mesh
    thickness: float
    soft: Solid
    stiff: Solid
    element: str = "locking-free"

    @cached_property
    def rest(self) -> Floats:
        """(n, 6). At a crease the director is longer, so that the walls keep their thickness."""
        mesh = self.mesh
        cosines = dot(mesh.normals[mesh.triangles], mesh.face_normals[:, None])
        count, angles = len(mesh.vertices), mesh.corner_angles
        cosine = scatter(mesh.triangles, angles * cosines, count) / scatter(
            mesh.triangles, angles, count
        )
        length = 0.5 * self.thickness / np.maximum(cosine, 1 / 3)
        return np.hstack([mesh.vertices, mesh.normals * length[:, None]])

    @cached_property
    def slenderness(self) -> Floats:
        """(m,): ℓ/h, each triangle's longest edge over the thickness."""
        return self.mesh.edge_lengths[self.mesh.triangle_edges].max(axis=1) / self.thickness

    def cut(self, level_set: Floats) -> "Body":
        return Body(self, cut_mesh(self.mesh, level_set))


@dataclass(frozen=True, eq=False)
class Body:
    """Prisms of one material each. The level set acts on them through their rest nodes alone."""

    shell: Shell
    cut: Cut
    sandwiched: Bools | bool = False  # (p,): prisms whose two faces a clamp holds

    @cached_property
    def rest(self) -> Floats:
        return self.cut.interpolate(self.shell.rest)

    @cached_property
    def prisms(self) -> Prisms:
        shell, cut = self.shell, self.cut
        parents = Parents(
            shell.thickness,
            shell.slenderness[cut.parent],
            cut.mesh.areas[cut.parent],
            self.sandwiched,
        )
        solids, rest = (shell.soft, shell.stiff), self.gather(self.rest)
        return Prisms(
            ELEMENTS[shell.element],
            rest,
            solids,
            cut.stiff.astype(int),
            parents,
            self._gaps.stiffening,
        )

    @cached_property
    def _gaps(self) -> Gaps:
        return Gaps(self.cut, self.shell.stiff.young / self.shell.soft.young)

    def rest_gradient(
        self, deformed: Deformed, part: Callable[[Floats], Floats] = np.real
    ) -> Floats:
        """∂U/∂rest (nodes, 6); `part` picks the real or the imaginary part of a complex step."""
        by_gaps = self._gaps.rest_gradient(part(deformed.energies))
        return self.scatter(part(deformed.rest_gradient())) + by_gaps

    def gather(self, nodal: Floats) -> Floats:
        return nodal[self.cut.triangles].reshape(-1, 6, 3)

    def scatter(self, by_prism: Floats) -> Floats:
        return scatter(self.cut.triangles, by_prism.reshape(-1, 3, 6), self.cut.node_count)

    def deform(self, displacement: Floats, enhanced: Floats) -> Deformed:
        return self.prisms.deform(self.gather(displacement), enhanced)

    def by_material(self, soft: float, stiff: float) -> Floats:
        return np.where(self.cut.stiff, stiff, soft)

    def level_set_gradient(self, by_rest: Floats) -> Floats:
        return self.cut.level_set_gradient(self.shell.rest, by_rest)
