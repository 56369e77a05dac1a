"""The laminate's energy in stretching and bending, for each volume of the plain sheet.

    W = two-phase(E) + ½ qᵀ (M − M₂) q,    q = (½ (U − U⁻¹), the bending strain)

M holds the period's moduli, and M₂ the two-phase law's own at small strain. So W is the period's at
small strain, and that of wide bands at any strain. Ribs have the second term alone.

M is linear in e^(2iθ) and e^(4iθ). With w for the first and w² for the second, a short w is a sheet
of many directions, and w = 0 one that prefers none.
"""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.lazy import cached_property
from .stiffening import bands_at
from .table import Table
from .two_phase import Bands, TwoPhase, log_area

_STEP, _DIFFERENCE = 1e-30, 1e-8


class Law:
    """`w` is (2, faces). A strain is three numbers as in `two_phase`, and three for bending."""

    def __init__(
        self,
        table: Table,
        bands: Bands | None,
        share: Floats,
        w: Floats,
        prestretched: Bands | None = None,
    ) -> None:
        self.prestretched = prestretched
        self.table, self.bands, self.share, self.w = table, bands, share, w
        self._terms = self._terms_at(share)
        self.matrix = _matrix(self._terms, w)

    def _terms_at(self, share: Floats) -> Floats:
        """(5, faces, 2, 2): mean by mean, by aligned; aligned, any deviator, and unaligned."""
        whole = self.table.moduli(share)
        excess = whole.copy()
        if self.bands:
            excess[:, :, 0, 0] -= self.bands.small_strain(share)
        return np.array([*_invariants(excess), _invariants(whole)[2] / 2])

    @cached_property
    def by_share(self) -> Floats:
        return _matrix(self._terms_at(self.share + 1j * _STEP).imag / _STEP, self.w)

    @cached_property
    def by_direction(self) -> list[Floats]:
        moved = (self.w + 1j * _STEP * axis[:, None] for axis in np.eye(2))
        return [_matrix(self._terms, w).imag / _STEP for w in moved]


def turned(moduli: Floats, w: Floats) -> Floats:
    """(faces, 6, 6): a quadratic form in the stripes' frame, laid out as `Table.moduli`, for q."""
    invariants = _invariants(moduli)
    return _matrix(np.array([*invariants, invariants[2] / 2]), w)


def _invariants(moduli: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    along, coupling, across, shear = moduli
    even, odd = coupling + coupling.swapaxes(1, 2), coupling - coupling.swapaxes(1, 2)
    return along + even + across, along - odd - across, along - even + across - 4 * shear, 4 * shear


def _matrix(terms: Floats, w: Floats) -> Floats:
    """(faces, 6, 6)."""
    mean, mixed, aligned, any_way, unaligned = terms
    result = np.empty((len(mean), 2, 3, 2, 3), dtype=np.result_type(terms, w))
    w = w[:, :, None, None]
    result[:, :, 0, :, 0] = mean
    even = any_way + (1 - (w**2).sum(axis=0)) * unaligned
    for i in (0, 1):
        result[:, :, 0, :, i + 1] = w[i] * mixed
        result[:, :, i + 1, :, 0] = w[i] * mixed.swapaxes(1, 2)
        for j in (0, 1):
            result[:, :, i + 1, :, j + 1] = w[i] * w[j] * aligned + (i == j) * even
    return result.reshape(-1, 6, 6)


class Stressed:
    """The law at strains (6, faces)."""

    def __init__(self, law: Law, strain: Floats, near: "Stressed | None" = None) -> None:
        self.law, self.strain = law, strain
        measure, self.slopes = (_green if law.prestretched else _measure)(strain[:3])
        self.measures = np.concatenate([measure, strain[3:]])
        forces = np.einsum("fab,bf->af", law.matrix, self.measures)
        self.energy = (forces * self.measures).sum(axis=0) / 2
        forces[:3] = np.einsum("af,abf->bf", forces[:3], self.slopes)
        self.stress = forces
        self.bands: TwoPhase | None = None
        if law.bands:
            start = near.bands if near else None
            self.bands = bands_at(
                law.prestretched or law.bands, law.share, law.w, strain[:3], start
            )
            self.energy += self.bands.energy
            self.stress[:3] += self.bands.by_strain

    def tangent(self) -> Floats:
        """(faces, 6, 6): by a difference in each stretch, good to eight digits."""
        result = self.law.matrix.copy()
        for index, step in enumerate(_DIFFERENCE * np.eye(3, 6)):
            moved = Stressed(self.law, self.strain + step[:, None], self)
            column = (moved.stress - self.stress).T / _DIFFERENCE
            result[:, index] = result[:, :, index] = column
        return result

    def by_design(self) -> Floats:
        """(3, faces): by w, then by the share."""
        slopes = (*self.law.by_direction, self.law.by_share)
        forces = np.array([np.einsum("fab,bf->af", each, self.measures) for each in slopes])
        result = (forces * self.measures).sum(axis=1) / 2
        if self.bands:
            result += np.array([*self.bands.by_direction, self.bands.by_share])
        return result


def _green(strain: Floats) -> tuple[Floats, Floats]:
    """Where the soft band has shrunk far, only this still tells the stretch of the stiff one."""
    return strain, np.broadcast_to(np.eye(3)[:, :, None], (3, *strain.shape))


def _measure(strain: Floats) -> tuple[Floats, Floats]:
    """½ (U − U⁻¹), whose square is the energy of an incompressible band; and its slopes."""
    area, by_area = log_area(strain)
    ratio = np.exp(area)
    trace = np.sqrt(2 + 4 * strain[0] + 2 * ratio)  # of U
    by_trace = ratio * by_area / trace
    by_trace[0] += 2 / trace
    loss, factor = -np.expm1(-area), (1 + 1 / ratio) / trace
    by_factor = -(by_area / ratio + factor * by_trace) / trace
    slopes = np.array(
        [(loss * by_trace + trace * by_area / ratio) / 4, *strain[1:, None] * by_factor]
    )
    slopes[[1, 2], [1, 2]] += factor
    return np.array([trace * loss / 4, *factor * strain[1:]]), slopes
