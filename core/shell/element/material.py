"""The Neo-Hookean solid, with optional stiffening and fibres, in convected coordinates.

    Ψ = ½ μ (x + c₂ x² + c₃ x³) + ½ β (I₄ − 1 − ln I₄),    I₄ = nᵀ C n
    x = tr C − 3 − 2 ln J + λ/μ (ln J)²

Where the volume is kept, this is Yeoh's law. Since x holds the volume's energy too, the solid
narrows under a pull just as the Neo-Hookean one does, however far it has stiffened.

Tensors are (3, 3, points, prisms). Everything is computed from the change of metric, never as a
difference of two metrics, so that tiny strains keep their digits.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Bools, Floats
from ...numerics.lazy import cached_property
from .strain_tables import UPPER, VOIGT

ROW, COLUMN = np.array(VOIGT).T
_SQUARE = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
_UNDOUBLE = np.array([2.0, 2, 2, 1, 1, 1])[:, None, None]


@dataclass(frozen=True)
class Solid:
    young: float  # Pa
    poisson: float
    density: float = 0.0  # kg/m³
    fibre_young: float = 0.0  # Pa, added along the fibres: 2β
    fibre_along: tuple[float, ...] = (1.0, 0.0, 0.0)  # projected onto the surface,
    fibre_angle: float = 0.0  # then turned about its normal
    yeoh: tuple[float, ...] = (0.0, 0.0)  # c₂ and c₃

    @property
    def shear(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def lame(self) -> float:
        return 2 * self.shear * self.poisson / (1 - 2 * self.poisson)


@dataclass(frozen=True, eq=False)
class Moduli:
    shear: Floats  # (prisms,) μ
    lame: Floats  # (prisms,) λ
    fibre: Floats | None  # (prisms,) β
    fibre_direction: Floats | None  # (3, prisms) contravariant, of any length
    yeoh: Floats | None = None  # (2, prisms)

    def __getitem__(self, prisms: slice) -> "Moduli":
        each = self.shear, self.lame, self.fibre, self.fibre_direction, self.yeoh
        return Moduli(*(None if values is None else values[..., prisms] for values in each))  # type: ignore[arg-type]


def stiffened(yeoh: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """1 + c₂ x + c₃ x², which multiplies the energy; what multiplies the stress; and its slope."""
    second, third = yeoh
    return (
        1 + x * (second + x * third),
        1 + x * (2 * second + 3 * x * third),
        2 * second + 6 * x * third,
    )


def metric_from_voigt(strain: Floats) -> Floats:
    """2e as a tensor, from Voigt strains."""
    return (strain * _UNDOUBLE)[_SQUARE]


def product(a: Floats, b: Floats) -> Floats:
    result = a[:, 0, None] * b[0]  # quicker than einsum, threefold on complex numbers
    for inner in range(1, len(b)):
        result += a[:, inner, None] * b[inner]
    return result


def invert(a: Floats) -> tuple[Floats, Floats]:
    """The inverse and the determinant of symmetric tensors."""
    cofactors = np.empty((6, *a.shape[2:]), dtype=a.dtype)
    for v, (i, j) in enumerate(VOIGT):
        k, m, n, p = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
        cofactors[v] = a[k, n] * a[m, p] - a[k, p] * a[m, n]
    determinant = a[0, 0] * cofactors[0] + a[0, 1] * cofactors[5] + a[0, 2] * cofactors[4]
    return (cofactors / determinant)[_SQUARE], determinant


class Inverted(ArithmeticError):
    """The material has been turned inside out, in these prisms."""

    def __init__(self, prisms: Bools | None = None) -> None:
        self.prisms = np.flatnonzero([] if prisms is None else prisms)


class Response:
    """The material's state at every Gauss point, for a rest metric G and a change 2e."""

    def __init__(self, moduli: Moduli, metric: Floats, inverse: Floats, change: Floats) -> None:
        self.moduli, self.metric, self.rest_inverse, self.change = moduli, metric, inverse, change
        self.mixed = m = product(inverse, change)
        trace = m[0, 0] + m[1, 1] + m[2, 2]
        minors = [m[i, i] * m[j, j] - m[i, j] * m[j, i] for i, j in ((1, 2), (0, 2), (0, 1))]
        determinant = (
            m[0, 0] * minors[0]
            - m[0, 1] * (m[1, 0] * m[2, 2] - m[1, 2] * m[2, 0])
            + m[0, 2] * (m[1, 0] * m[2, 1] - m[1, 1] * m[2, 0])
        )
        growth = trace + minors[0] + minors[1] + minors[2] + determinant  # J² − 1
        if not (growth.real > -1).all():
            raise Inverted(~(growth.real > -1).all(axis=0))
        self.log_volume = log_j = 0.5 * np.log1p(growth)
        self.inverse = invert(metric + change)[0]
        self.energy = moduli.shear * (0.5 * trace - log_j) + 0.5 * moduli.lame * log_j**2
        self._matrix_stress = (
            moduli.shear * product(m, self.inverse) + moduli.lame * log_j * self.inverse
        )
        if moduli.yeoh is not None:
            self._plain_stress = self._matrix_stress
            mean, self._gain, self._slope = stiffened(moduli.yeoh, 2 * self.energy / moduli.shear)
            self.energy, self._matrix_stress = mean * self.energy, self._gain * self._plain_stress
        self.stress = self._matrix_stress  # second Piola-Kirchhoff, contravariant
        if moduli.fibre is not None:
            stretch = self._fibre_stretch
            if not (stretch.real > -1).all():
                raise Inverted(~(stretch.real > -1).all(axis=0))
            self.energy = self.energy + 0.5 * moduli.fibre * (stretch - np.log1p(stretch))
            self._fibre_stress = moduli.fibre * stretch / (1 + stretch)
            self.stress = self.stress + self._fibre_stress * self._fibre_dyad

    def shed(self) -> None:
        """Keep only what `tangent` needs."""
        del self.mixed, self.change, self.stress, self._matrix_stress

    @cached_property
    def _fibre_norm(self) -> Floats:
        n = self.moduli.fibre_direction
        assert n is not None
        # A fibre along the normal has no part in the surface, and no effect.
        return np.einsum("ip,ijgp,jp->gp", n, self.metric, n) + 1e-12

    @cached_property
    def _fibre_dyad(self) -> Floats:
        n = self.moduli.fibre_direction
        assert n is not None
        return (n[:, None] * n)[:, :, None] / self._fibre_norm

    @cached_property
    def _fibre_stretch(self) -> Floats:
        """I₄ − 1."""
        return (self._fibre_dyad * self.change).sum(axis=(0, 1))

    def tangent(self, weight: Floats, log_volume: Floats, definite: bool = False) -> Floats:
        """(21, points, prisms): weight × (λ C⁻¹⊗C⁻¹ + 2 (μ − λ ln J) C⁻¹⊙C⁻¹ + the other terms').

        Newton's method passes a predicted ln J. With `definite`, swelling stiffens the material,
        as its stress would through the geometric stiffness that is then left out.
        """
        moduli, c = self.moduli, self.inverse
        pull = moduli.lame * log_volume
        shear = moduli.shear + (np.abs(pull) if definite else -pull)
        gained = weight if moduli.yeoh is None else weight * self._gain
        bulk, distortion = c * (moduli.lame * gained), c * (shear * gained)
        result = np.empty((21, *weight.shape))
        for entry, first, second in zip(result, *UPPER, strict=True):
            (i, j), (k, m) = VOIGT[first], VOIGT[second]
            np.multiply(bulk[i, j], c[k, m], out=entry)
            entry += distortion[i, k] * c[j, m]
            entry += distortion[i, m] * c[j, k]
        if moduli.yeoh is not None:
            # Not with the pressure of this state, which is far off until Newton's method ends.
            plain = (self._plain_stress + (pull - moduli.lame * self.log_volume) * c)[ROW, COLUMN]
            slope = np.maximum(self._slope, 0) if definite else self._slope
            result += 2 * slope / moduli.shear * weight * plain[UPPER[0]] * plain[UPPER[1]]
        if moduli.fibre is not None:
            dyad = self._fibre_dyad[ROW, COLUMN]
            modulus = 2 * moduli.fibre * weight / (1 + self._fibre_stretch) ** 2
            result += modulus * dyad[UPPER[0]] * dyad[UPPER[1]]
        return result

    def by_metric(self) -> Floats:
        """∂(Ψ √det G)/∂G over √det G, at a fixed change of metric: half of Eshelby's tensor."""
        result = self.energy * self.rest_inverse - product(self.mixed, self._matrix_stress)
        if self.moduli.fibre is not None:
            result = result - self._fibre_stress * self._fibre_stretch * self._fibre_dyad
        return 0.5 * result

    def by_fibre_direction(self) -> Floats:
        """(3, points, prisms): ∂Ψ/∂n."""
        excess: Floats = self.change - self._fibre_stretch * self.metric
        pull = np.einsum("ijgp,jp->igp", excess, np.asarray(self.moduli.fibre_direction))
        return pull * self._fibre_stress / self._fibre_norm
