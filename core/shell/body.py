"""A shell, and the body that a level set makes of it.

Nodal arrays are (nodes, 6): the mid-surface point, then the half-director, in metres. The same
shape holds their displacements, and the forces that work on those.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, dot, scatter
from ..surface.mesh import Mesh
from .cut import Cut, cut_mesh
from .elements import ELEMENTS
from .material import Solid
from .prisms import Deformed, Prisms

SPRING = 0.3  # of the boundary layer's modulus; fitted to meshes finer than the thickness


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
    sandwiched: Bools | None = None  # (p,): prisms whose two faces a clamp holds

    @cached_property
    def rest(self) -> Floats:
        return self.cut.interpolate(self.shell.rest)

    @cached_property
    def prisms(self) -> Prisms:
        shell, cut = self.shell, self.cut
        return Prisms(
            ELEMENTS[shell.element],
            self.gather(self.rest),
            (shell.soft, shell.stiff),
            cut.stiff.astype(int),
            # √(h² / (h² + 0.1 ℓ²)), after Lyly, Stenberg and Vihinen (1993)
            1 / np.sqrt(1 + 0.1 * shell.slenderness[cut.parent] ** 2),
            self._thickness_spring(),
        )

    def _thickness_spring(self) -> Floats:
        """What ties a prism's own thickness strain to that of its nodes.

        Beside an interface or a clamp, soft material is kept from thinning within a fraction of the
        thickness. Nodal thicknesses alone would spread that over a whole triangle, and lock. A
        modulus of about √(μ (λ + 2μ)) h/ℓ stores the true layer's energy on any mesh.
        """
        shell = self.shell
        soft, stiff = (np.sqrt(m.shear * (m.lame + 2 * m.shear)) for m in (shell.soft, shell.stiff))
        ratio = 1 / shell.slenderness[self.cut.parent]
        modulus = self.by_material(soft, stiff) * SPRING * (ratio + ratio**2)
        if self.sandwiched is not None:
            modulus = np.where(self.sandwiched, 1e16 * modulus, modulus)
        return modulus / (shell.thickness / 2) ** 4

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
