"""Gradings of a striped wall: a net of bands, or a density of the stiff material.

    moduli = the soft sheet's + those of a stiff layer, less the soft material that it replaces

The layer fills the wall, or stands on it as an overlay.
"""

from functools import cached_property

import numpy as np

from ...numerics.arrays import Floats
from .body import COLUMNS, MASS, MODULI, SHEAR_MODULUS, GradedShell

RACKING = 0.02  # the least stiffness of a net's cells in shear, as no band is quite straight
_STEP = 1e-30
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
        """On the net's own axes, for the shares (faces,) of the spacing that its families take."""
        return self.soft + (self._terms(along, across).T[:, None] @ self._basis)[:, 0]

    def net_gradient(self, along: Floats, across: Floats, by_grading: Floats) -> Floats:
        """(2, faces): by the two shares."""
        by_terms = (self._basis @ by_grading[..., None])[..., 0].T
        stepped = (along + 1j * _STEP, across), (along, across + 1j * _STEP)
        return np.array([(self._terms(*x).imag * by_terms).sum(axis=0) for x in stepped]) / _STEP

    def _terms(self, along: Floats, across: Floats) -> Floats:
        """(7, faces): a net's moduli xx, yy and xy, in racking, twist and slip; and its mass.

        In stretch it is a laminate of rank 2, with openings of the area (1 − a)(1 − b).
        """
        a, b, poisson = along + 1e-4, across + 1e-4, self._stiff.poisson
        share = (a + b - a * b) / (1 + 1e-4)
        extra, shear = (1 - share) / share * (a + b), 2 + 2 * poisson
        xx, yy = 1 + extra / a, 1 + extra / b
        racking = shear + extra * (1 / a + 1 / b) / (RACKING + a * b)
        # A flat band resists twist, and a rib that is higher than wide hardly does.
        twist = shear / share * (1 + (1 - share) * (2 * self._slender / share) ** 2)
        size = xx * yy - poisson**2
        mass: Floats = along + across - along * across
        return np.array([yy / size, xx / size, poisson / size, 1 / racking, 1 / twist, share, mass])

    @cached_property
    def _basis(self) -> Floats:
        """(faces, 7, 38): the grading that each of those terms stands for."""
        x, y, s = _VOIGT * np.sqrt(self._surplus * self._stiff.young)
        xx, yy, xy, ss = (np.outer(*each) for each in ((x, x), (y, y), (x, y), (s, s)))
        none, slip = 0 * xx, self._surplus * self._stiff.shear
        terms = [(each, each, 0.0, 0.0) for each in (xx, yy, xy + xy.T)]
        terms += [(ss, none, 0.0, 0.0), (none, ss, 0.0, 0.0), (none, none, slip, 0.0)]
        gradings = [_grading(*each, self._depth, self._lever) for each in terms]
        return np.stack(
            [*gradings, _grading(none, none, 0, self._mass, self._depth, self._lever)], 1
        )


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
    grading = np.empty((len(depth), COLUMNS))
    grading[:, SHEAR_MODULUS], grading[:, MASS] = shear * depth, mass
    depth, lever = depth[:, None, None], lever[:, None, None]
    coupling = depth * lever * stretch
    moduli = [[depth * stretch, coupling], [coupling, lever * coupling + depth**3 / 3 * bend]]
    grading[:, MODULI] = np.block(moduli).reshape(-1, 36)
    return grading
