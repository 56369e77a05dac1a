"""Gradings of a striped wall: a net of bands, or a density of the stiff material.

    moduli = the soft sheet's + those of a stiff layer, less the soft material that it replaces

The layer fills the wall, or stands on it as an overlay. Both laws take a complex step.
"""

import numpy as np

from ...numerics.arrays import Floats
from .body import COLUMNS, MASS, MODULI, SHEAR_MODULUS, GradedShell

RACKING = (
    0.02  # the least stiffness of a net's cells in shear, as its bands are never quite straight
)
_VOIGT = np.array([[1.0, 1, 0], [1, -1, 0], [0, 0, 2]])  # from (mean, d₁, d₂) to εxx, εyy, γxy


class Laws:
    def __init__(self, common: GradedShell, spacing: float) -> None:
        soft, stiff, thickness = common.shell.soft, common.shell.stiff, common.thickness
        self._stiff, self._slender = stiff, common.height / spacing
        # The layer's depth and the height of its middle, over the sheet's thickness and its half.
        self._depth = common.height / thickness if common.height else np.ones_like(thickness)
        self._lever = (1 + self._depth) * bool(common.height)
        one, own = np.ones_like(thickness), _plane(common, 0)
        self.soft = _grading(own, own, soft.shear, soft.density * thickness, one, 0 * one)
        added = stiff.density * (common.height or thickness)
        self._mass = added - soft.density * thickness * (not common.height)
        whole = _plane(common, 1)
        self.layer = _grading(whole, whole, stiff.shear, added, self._depth, self._lever)
        self.layer -= self.soft * (not common.height)
        self._surplus = 1.0 if common.height else 1 - soft.young / stiff.young

    def dense(self, stiffness: Floats, density: Floats) -> Floats:
        """With these shares (faces,) of the layer's moduli, and of its mass."""
        grading = self.soft + stiffness[:, None] * self.layer
        grading[:, MASS] = self.soft[:, MASS] + density * self._mass
        return grading

    def dense_gradient(self, by_grading: Floats) -> tuple[Floats, Floats]:
        by_stiffness = np.einsum("fk,fk->f", by_grading[:, :MASS], self.layer[:, :MASS])
        return by_stiffness, by_grading[:, MASS] * self._mass

    def net(self, along: Floats, across: Floats) -> Floats:
        """On the net's own axes, for the shares (faces,) of the spacing that its two families take.

        In stretch it is a laminate of rank 2, with openings of the area (1 − a)(1 − b).
        """
        a, b, poisson = along + 1e-4, across + 1e-4, self._stiff.poisson
        share = (a + b - a * b) / (1 + 1e-4)
        extra, shear = (1 - share) / share * (a + b), 2 + 2 * poisson
        compliance = np.zeros((2, len(a), 3, 3), dtype=share.dtype)
        compliance[..., 0, 0], compliance[..., 1, 1] = 1 + extra / a, 1 + extra / b
        compliance[..., 0, 1] = compliance[..., 1, 0] = -poisson
        compliance[0, :, 2, 2] = shear + extra * (1 / a + 1 / b) / (RACKING + a * b)
        # A flat band resists twist, and a rib that is higher than wide hardly does.
        compliance[1, :, 2, 2] = (
            shear / share * (1 + (1 - share) * (2 * self._slender / share) ** 2)
        )
        young = self._surplus * self._stiff.young
        stretch, bend = young * _VOIGT.T @ np.linalg.inv(compliance) @ _VOIGT
        slip = self._surplus * self._stiff.shear * share
        mass = (along + across - along * across) * self._mass
        return self.soft + _grading(stretch, bend, slip, mass, self._depth, self._lever)


def turning(angles: Floats) -> Floats:
    """(faces, 6, 6): takes q to axes that are turned by these angles."""
    matrix = np.zeros((len(angles), 6, 6))
    for first in (0, 3):
        matrix[:, first, first] = 1
        matrix[:, first + 1, first + 1] = matrix[:, first + 2, first + 2] = np.cos(2 * angles)
        matrix[:, first + 1, first + 2] = np.sin(2 * angles)
        matrix[:, first + 2, first + 1] = -np.sin(2 * angles)
    return matrix


def turned(grading: Floats, turn: Floats) -> Floats:
    """With the moduli Tᵀ M T."""
    result = grading.copy()
    moduli = grading[:, MODULI].reshape(-1, 6, 6)
    result[:, MODULI] = (turn.swapaxes(1, 2) @ moduli @ turn).reshape(-1, 36)
    return result


def _plane(common: GradedShell, material: int) -> Floats:
    """Its moduli in plane stress: (3, 3), or with fibres (faces, 3, 3)."""
    solid = common.frames.solids[material]
    moduli = np.diag([2 * solid.young / (1 - solid.poisson), 4 * solid.shear, 4 * solid.shear])
    if material not in common.frames.fibres:
        return moduli
    along = common.frames.fibres[material][1].T
    return moduli + solid.fibre_young * along[:, :, None] * along[:, None]


def _grading(
    stretch: Floats,
    bend: Floats,
    shear: Floats | float,
    mass: Floats | float,
    depth: Floats,
    lever: Floats,
) -> Floats:
    """Of one layer, whose own moduli (3, 3) in stretching and in bending may differ."""
    grading = np.empty((len(depth), COLUMNS), dtype=stretch.dtype)
    grading[:, SHEAR_MODULUS], grading[:, MASS] = shear * depth, mass
    depth, lever = depth[:, None, None], lever[:, None, None]
    coupling = depth * lever * stretch
    moduli = [[depth * stretch, coupling], [coupling, lever * coupling + depth**3 / 3 * bend]]
    grading[:, MODULI] = np.block(moduli).reshape(-1, 36)
    return grading
