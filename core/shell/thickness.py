"""How freely a prism may change its thickness apart from its nodes, by its two enhanced modes.

Beside an interface or a clamp, soft material is kept from thinning within a fraction of the
thickness. Nodal thicknesses alone would spread that layer over a whole triangle, and lock. So the
constant mode frees each prism, on a spring of about √(μ (λ + 2μ)) h/ℓ, which stores the energy of
the true layer on any mesh. A sliver is confined by its neighbours, and has neither mode.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats

LAYER = 0.3  # fitted to meshes that are finer than the thickness
SLIVER = 0.05  # of its parent's area, below which a piece begins to count as one


@dataclass(frozen=True, eq=False)
class Parents:
    """What the prisms need to know of the triangles that they were cut from."""

    thickness: float
    slenderness: Floats  # (p,) the longest edge over the thickness
    areas: Floats  # (p,)
    sandwiched: Bools | bool  # (p,) whether a clamp holds both faces

    def smallness(self, areas: Floats) -> Floats:
        """Above 1 for pieces of these areas that are slivers."""
        return SLIVER * self.areas / areas


def thickness_springs(
    shear: Floats, lame: Floats, areas: Floats, parents: Parents
) -> tuple[Floats, Floats]:
    """(p, 2): the energy density's second derivative by each mode; and their slopes by ln(area)."""
    modulus = np.sqrt(shear * (lame + 2 * shear)) / (parents.thickness / 2) ** 4
    smallness = parents.smallness(areas)
    excess, ratio = np.maximum(smallness - 1, 0), 1 / parents.slenderness
    layer = np.where(parents.sandwiched, 1e16, LAYER * (ratio + ratio**2))
    springs = np.stack([excess**2, excess**2 + layer], axis=1) * modulus[:, None]
    return springs, np.outer(-2 * excess * smallness * modulus, np.ones(2))
