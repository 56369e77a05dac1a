"""Blurring design variables, which keeps the noise of single vertices out of a design."""

import numpy as np
from scipy import sparse

from ..numerics.arrays import Floats, Ints
from ..numerics.cholesky import factor_matrix
from ..surface.mesh import Mesh
from ..surface.tangents import against_edges, any_tangents, edge_weights


class Smoother:
    """Blurs values at the sites over a radius: (M + r² L)⁻¹ M.

    With a `spin`, a value is the complex number size · exp(i · spin · angle), where the angle is
    counted from `any_tangents`. A stripe's direction has the spin 2, and a net's has 4.
    """

    def __init__(self, mesh: Mesh, site: Ints, radius: float, spin: int = 0) -> None:
        count, self._areas = len(mesh.edges), np.bincount(site, mesh.vertex_areas)
        where = np.repeat(np.arange(count), 2), site[mesh.edges].ravel()
        ends = against_edges(mesh, any_tangents(mesh)) ** spin if spin else np.ones((count, 2))
        change = sparse.csr_matrix(((ends * [1, -1]).ravel(), where), (count, len(self._areas)))
        laplacian = change.conj().T @ sparse.diags(edge_weights(mesh)) @ change
        self._solve = factor_matrix(sparse.diags(self._areas) + radius**2 * laplacian)

    def __call__(self, values: Floats) -> Floats:
        return self._solve((self._areas * values.T).T)

    def pull_back(self, gradient: Floats) -> Floats:
        return (self._areas * self._solve(gradient).T).T
