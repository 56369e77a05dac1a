"""A shell as a laminate, and the body that directions and shares make of it.

A direction a at a vertex is the tensor a ⊗ a − b ⊗ b, with b across it, of any size. It has no
sign, and means the same from either side.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...numerics.arrays import Floats, scatter
from ...numerics.lazy import cached_property
from ...surface.mesh import Mesh
from ..element.kinematics import Motion
from ..wall.body import Body, Shell
from ..wall.cut import Cut, cut_mesh
from .law import Law
from .sheets import Frames, Sheets
from .table import Table
from .two_phase import Bands

SHARP = 1e-6


def direction_tensors(mesh: Mesh, along: Floats) -> Floats:
    """(n, 9) from unit tangents."""
    across = np.cross(mesh.normals, along)
    return (along[:, :, None] * along[:, None] - across[:, :, None] * across[:, None]).reshape(
        -1, 9
    )


class Laminate:
    def __init__(
        self, shell: Shell, spacing: float, usual_share: float, cut: Cut | None = None
    ) -> None:
        """With a `cut` of the shell's mesh, each of its pieces may have a share of its own."""
        self.shell, self.spacing = shell, spacing
        self.cut = cut or cut_mesh(shell.mesh, np.ones(len(shell.mesh.vertices)))
        thickness, solids = shell.face_thickness[self.cut.parent], (shell.soft, shell.stiff)
        self.thickness, self.table = thickness, Table(shell, thickness, spacing, usual_share)
        rest = self.cut.interpolate(shell.rest)[self.cut.triangles].reshape(-1, 6, 3)
        self.frames = Frames(rest, thickness, solids)
        x, y = self.frames.axes.swapaxes(0, 1)
        xx, yy, xy = (a[:, :, None] * b[:, None] for a, b in ((x, x), (y, y), (x, y)))
        self.doubled = np.reshape([xx - yy, xy + xy.swapaxes(1, 2)], (2, -1, 9)) / 2

        self.height = shell.height
        self.layers = np.multiply.outer(np.eye(2), np.ones_like(thickness))  # see `Sheets`
        if shell.overlaid:
            self.layers[0, 1], self.layers[1, 1] = 1, self.height / thickness
        elif shell.waved:
            self.layers[0], self.layers[1] = 0, 1
        mu, poisson = np.array([(each.shear, each.poisson) for each in solids]).T
        self.shear = np.tensordot(mu, self.layers, 1)
        power = np.tensordot(mu * poisson / (1 - poisson), self.layers, 1) / self.shear
        yeoh = np.tensordot(mu * np.transpose([each.yeoh for each in solids]), self.layers, 1)
        power = np.where(np.abs(power) < 1e-9, 1e-9, power)
        self.bands = Bands(self.shear, power, yeoh / self.shear if yeoh.any() else None)

    def lay(self, tensors: Floats, shares: Floats | float, blur: float = SHARP) -> "LaminateBody":
        """Both are given where level sets are. A tensor that is no larger than `blur` is a sheet
        of many directions."""
        shares = np.broadcast_to(shares, len(tensors))
        values = self.shell.drawn.extend(np.column_stack([tensors, shares]))
        faces = self.cut.interpolate(values)[self.cut.triangles].mean(axis=1)
        z = (self.doubled * faces[:, :9]).sum(axis=2)
        size = np.sqrt((z**2).sum(axis=0) + blur**2)
        share = np.clip(faces[:, 9], 0, 1)
        return LaminateBody(self.shell, self.cut, laminate=self, w=z / size, size=size, share=share)


@dataclass(frozen=True, eq=False, kw_only=True)
class LaminateBody(Body):
    """Its design is (faces, 3): w, then the stiff share."""

    laminate: Laminate
    w: Floats  # (2, faces)
    size: Floats
    share: Floats

    @cached_property
    def prisms(self) -> Sheets:
        laminate, parents = self.laminate, self.parents
        bands = None if self.shell.waved else laminate.bands
        law = Law(laminate.table, bands, self.share, self.w)
        depth = parents.thickness + laminate.height  # which decides whether it is slender
        slenderness = parents.slenderness * parents.thickness / depth
        parents = replace(parents, thickness=depth, slenderness=slenderness)
        rest = self.gather(self.rest)
        return Sheets(rest, parents, laminate.frames, law, laminate.shear, laminate.layers)

    @cached_property
    def crests(self) -> Floats | None:
        """What touches is the surface over all the stripes."""
        if not self.shell.overlaid:
            return None
        thickness = np.broadcast_to(self.shell.thickness, len(self.cut.level_set))
        return 1 + 2 * self.shell.height / self.cut.interpolate(thickness[:, None])[:, 0]

    def widened(self, length: float) -> "LaminateBody":
        """With every interface moved by so much into the soft band."""
        striped = (self.share > 0) & (self.share < 1)
        share = self.share + striped * 2 * length / self.laminate.spacing
        return replace(self, share=np.clip(share, 0, 1))

    def _in_bands(self, soft: float, stiff: float) -> Floats:
        return np.tensordot([soft, stiff], self.laminate.layers, 1) * self.laminate.thickness

    def per_area(self, soft: float, stiff: float) -> Floats:
        in_soft, in_stiff = self._in_bands(soft, stiff)
        return in_soft + self.share * (in_stiff - in_soft)

    @property
    def mass(self) -> float:
        shell, areas = self.shell, Mesh(self.rest[:, :3], self.cut.triangles).areas
        if shell.waved:  # a wave is longer than its spacing
            slopes = (
                np.pi * shell.height / self.laminate.spacing * np.sin(np.linspace(0, np.pi, 33)[1:])
            )
            areas = areas * np.where(self.share % 1, np.hypot(1, slopes).mean(), 1)
        return float(areas @ self.per_area(shell.soft.density, shell.stiff.density))

    @property
    def stretch_stiffness(self) -> Floats:
        return np.sqrt(self._in_bands(self.shell.soft.young, self.shell.stiff.young).prod(axis=0))

    def energy_gradient(self, deformed: Motion, part: Callable[..., Floats] = np.real) -> Floats:
        return part(deformed.design_gradient())

    def through_rest(self, by_rest: Floats) -> Floats:
        return np.zeros((len(self.share), 3))

    def through_mass(self, by_mass: Floats) -> Floats:
        in_soft, in_stiff = self._in_bands(self.shell.soft.density, self.shell.stiff.density)
        return np.outer(by_mass * (in_stiff - in_soft), [0, 0, 1])

    def pull_back(self, by_design: Floats) -> tuple[Floats, Floats]:
        """As gradients by the tensors and the shares of `lay`."""
        by_w = by_design[:, :2].T
        by_z = (by_w - self.w * (self.w * by_w).sum(axis=0)) / self.size
        faces = np.column_stack(
            [(by_z[:, :, None] * self.laminate.doubled).sum(0), by_design[:, 2]]
        )
        corners = np.repeat(faces[:, None] / 3, 3, axis=1)
        result = self.shell.drawn.pull_back(scatter(self.cut.triangles, corners, len(self.rest)))
        return result[:, :9], result[:, 9]
