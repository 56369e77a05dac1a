"""Stiff stripes printed on one side of a soft sheet.

Both layers share the sheet's nodes: a stripe is a second prism, further out along the directors.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints, norm
from ...numerics.lazy import cached_property
from ...surface.offset import offset_points
from ..element.thickness import Parents
from .body import Body, Shell
from .cut import cut_mesh


@dataclass(frozen=True, eq=False)
class OverlaidShell(Shell):
    overlaid = True

    @cached_property
    def rest(self) -> Floats:
        """Inside a crease the directors fan out to the stripes' crests, or they would cross."""
        mesh, plain = self.drawn.coarse, super().rest[: len(self.drawn.coarse.vertices)]
        half = self.on_drawn(self.thickness) / 2
        rise = offset_points(mesh, self.on_drawn(self.offset) + half + self.height) - plain[:, :3]
        directors = rise * (half / (half + self.height))[:, None]
        slid = norm(directors - plain[:, 3:]) > 1e-6 * half
        return self.drawn.extend_wall(
            np.hstack([plain[:, :3], np.where(slid[:, None], directors, plain[:, 3:])])
        )

    def cut(self, level_set: Floats) -> Body:
        return _OverlaidBody(self, cut_mesh(self.mesh, self.drawn.extend(level_set)))


@dataclass(frozen=True, eq=False)
class _OverlaidBody(Body):
    """The sheet's prisms come first, then the stripes'."""

    shell: OverlaidShell

    @cached_property
    def layout(self) -> tuple[Ints, Bools, Floats]:
        count = len(self.cut.stiff)
        pieces = np.concatenate([np.arange(count), np.flatnonzero(self.cut.stiff)])
        stiff = np.arange(len(pieces)) >= count
        sheet = self.shell.face_thickness[self.cut.parent[pieces]]
        return pieces, stiff, np.where(stiff, self.shell.height, sheet)

    @cached_property
    def parents(self) -> Parents:
        pieces, stiff, _ = self.layout
        return replace(super().parents, covered=self.cut.stiff[pieces] & ~stiff)

    @cached_property
    def crests(self) -> Floats:
        sheet = np.broadcast_to(self.shell.thickness, len(self.cut.level_set))
        sheet = np.concatenate([sheet, sheet[self.cut.ends].mean(axis=1)])
        return 1 + 2 * self.shell.height / sheet

    @cached_property
    def _lift(self) -> Floats:
        """(stripes, 6, 6): from the sheet's prism to the stripe's above it."""
        ratio = self.shell.height / self.shell.face_thickness[self.cut.parent[self.cut.stiff]]
        fixed, scaled = (
            np.kron(np.eye(3), block) for block in ([[1, 1], [0, 0]], [[0, 1], [0, 1]])
        )
        return fixed + ratio[:, None, None] * scaled

    def gather(self, nodal: Floats) -> Floats:
        sheet = super().gather(nodal)
        return np.concatenate([sheet, self._lift @ sheet[self.cut.stiff]])

    def scatter(self, by_prism: Floats) -> Floats:
        sheet, stripes = np.split(by_prism.copy(), [len(self.cut.stiff)])
        sheet[self.cut.stiff] += self._lift.swapaxes(1, 2) @ stripes
        return super().scatter(sheet)

    def stiffness_of_pieces(self, by_prism: Floats) -> Floats:
        if not self.cut.stiff.any():  # a bare sheet comes in chunks
            return by_prism
        lift = np.kron(self._lift[:, None, None, :2, :2], np.eye(by_prism.shape[-1] // 2))
        sheet, stripes = np.split(by_prism, [len(self.cut.stiff)])
        sheet[self.cut.stiff] += lift.swapaxes(-1, -2) @ stripes @ lift
        return sheet
