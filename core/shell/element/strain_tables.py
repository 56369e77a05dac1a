"""The six-node prism's strains, as constant tables.

A prism's nodes are six vectors y = (x₁, d₁, x₂, d₂, x₃, d₃): a mid-surface point and a
half-director at each corner, so that a point lies at Σ Nᵢ(r, s)(xᵢ + t dᵢ). Every strain, assumed
or not, is a fixed linear map of the change in their Gram matrix:

    εₖ = ½ Σ forms[k, a, b] Δ(y_a · y_b)        the element's few independent strains
    e[v, g] = Σ spread[v, g, k] εₖ              covariant strain v at Gauss point g

Components are in Voigt order rr, ss, tt, st, rt, rs, the last three doubled.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...numerics.arrays import Floats, Ints
from ...numerics.lazy import cached_property

VOIGT = ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1))
RR, SS, TT, ST, RT, RS = range(6)
LEVELS = (-(3**-0.5), 3**-0.5)
POINTS = [(r, s, t) for t in LEVELS for r, s in ((1 / 6, 1 / 6), (2 / 3, 1 / 6), (1 / 6, 2 / 3))]
POINT_WEIGHT = 1 / 6
SHEAR, TWIST = slice(9, 11), 11  # among the independent strains: at the centre, and around it
UPPER = np.triu_indices(6)  # the 21 entries that stand for a symmetric 6 × 6 tangent


@dataclass(frozen=True, eq=False)
class Element:
    forms: Floats  # (k, 6, 6)
    spread: Floats  # (6, 6, k), or (6, 6, k + 2) with the enhanced modes last
    scaled: bool = True  # whether it has the shears SHEAR and TWIST, which are scaled

    @property
    def count(self) -> int:
        return len(self.forms)

    @property
    def enhanced(self) -> bool:
        return self.spread.shape[2] > self.count

    @cached_property
    def gradient_table(self) -> Floats:
        """(18, 18 k): the nodes times this are ∂ε/∂y."""
        return np.einsum("kab,ij->bjkai", self.forms, np.eye(3)).reshape(18, -1)

    @cached_property
    def tangent_table(self) -> tuple[sparse.csr_matrix, Ints]:
        """The table times the tangents at the Gauss points (21 · 6) gives the distinct entries of
        ∂²U/∂ε²; and (k, k), where each of its entries stands among those."""
        first, second = UPPER
        table = np.einsum("vgk,vgl->vgkl", self.spread[first], self.spread[second])
        table[first != second] += table[first != second].transpose(0, 1, 3, 2)
        distinct, places = np.unique(table.reshape(21 * 6, -1), axis=1, return_inverse=True)
        return sparse.csr_matrix(distinct.T), places.reshape(table.shape[2:])


def _forms_at(r: float, s: float, t: float) -> Floats:
    """(6, 6, 6): the compatible strains at a point."""
    bases = (
        np.kron([-1, 1, 0], [1, t]),
        np.kron([-1, 0, 1], [1, t]),
        np.kron([1 - r - s, r, s], [0, 1]),
    )
    products = [np.outer(bases[i], bases[j]) for i, j in VOIGT]
    return np.array([p if i == j else p + p.T for p, (i, j) in zip(products, VOIGT, strict=True)])


# (6, 6, 6, 6): component, Gauss point, then the two nodes. It also gives the rest metric.
COMPATIBLE = np.stack([_forms_at(*point) for point in POINTS], axis=1)


def _classic() -> Element:
    """The paper's prism. Its 36 strains span the 15 products of two edges and three directors."""
    left, singular, right = np.linalg.svd(COMPATIBLE.reshape(36, 36))
    spread = (left[:, :15] * singular[:15]).reshape(6, 6, 15)
    return Element(right[:15].reshape(15, 6, 6), spread, scaled=False)


def _locking_free() -> Element:
    """MITC3 shear (Lee and Bathe 2004), a thickness strain tied at the corners (Betsch and Stein
    1995) and two enhanced thickness modes: one linear in t (Büchter, Ramm and Roehl 1994), and a
    constant one, held by the spring in `thickness`."""
    membrane = [_forms_at(0, 0, t)[v] for t in LEVELS for v in (RR, SS, RS)]
    thickness = [_forms_at(r, s, 0)[TT] for r, s in ((0, 0), (1, 0), (0, 1))]
    along_r, along_s = _forms_at(0.5, 0, 0)[RT], _forms_at(0, 0.5, 0)[ST]
    far = _forms_at(0.5, 0.5, 0)
    twist = (far[RT] - along_r) - (far[ST] - along_s)

    spread = np.zeros((6, 6, 14))
    for point, (r, s, t) in enumerate(POINTS):
        spread[[RR, SS, RS], point, 3 * LEVELS.index(t) + np.arange(3)] = 1
        spread[TT, point, [6, 7, 8, 12, 13]] = 1 - r - s, r, s, t, 1
        # A thickness that varies shears the faces. Without that term a sliver's two sides could
        # differ in thickness at no cost, and would buckle under the slightest compression.
        spread[RT, point, [9, 11, 7, 6]] = 1, s - 1 / 3, t, -t
        spread[ST, point, [10, 11, 8, 6]] = 1, 1 / 3 - r, t, -t
    forms = np.array([*membrane, *thickness, along_r + twist / 3, along_s - twist / 3, twist])
    return Element(forms, spread)


ELEMENTS = {"locking-free": _locking_free(), "classic": _classic()}


def _sheet() -> Element:
    """For a laminate: the mid-surface's strains, their change from there to a face, and the rest
    as above. It has no Gauss points."""
    membrane = _forms_at(0, 0, 0)[[RR, SS, RS]]
    bending = (_forms_at(0, 0, 1) - _forms_at(0, 0, -1))[[RR, SS, RS]] / 2
    forms = np.concatenate([membrane, bending, ELEMENTS["locking-free"].forms[6:]])
    return Element(forms, np.zeros((0, 0, len(forms))))


SHEET = _sheet()
