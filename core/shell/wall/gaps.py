"""Values in the gaps of openwork, for pictures and for the next design to start from.

Each vertex in a gap takes the mean of its neighbours, weighted by nearness, where an edge that
leaves the gap ends at its crossing. So no value there exceeds those on the struts.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ...numerics.arrays import Floats, norm
from ...numerics.cholesky import factor_matrix
from .cut import Cut


def across_gaps(cut: Cut) -> Callable[[Floats], Floats]:
    """From values (nodes, k) to the same with the gaps filled in."""
    absent, count = ~cut.present, cut.node_count
    if not absent.any():
        return lambda nodal: nodal
    edges = cut.mesh.edges
    crossings = cut.crossing_on(np.arange(len(edges)))[:, None]
    first, second = np.where((crossings >= 0) & ~absent[edges], crossings, edges).T
    points = cut.interpolate(cut.mesh.vertices)
    weights = norm(points[first] - points[second]) ** -1
    nearness = sparse.csr_matrix((weights, (first, second)), (count, count))
    nearness = (nearness + nearness.T)[absent]
    # A piece of the mesh without any strut has no other term.
    totals = sparse.diags(np.ravel(nearness.sum(axis=1)) * (1 + 1e-12))
    solve = factor_matrix(totals - nearness[:, absent])

    def filled(nodal: Floats) -> Floats:
        result = nodal.copy()
        result[absent] = solve(nearness[:, ~absent] @ nodal[~absent])
        return result

    return filled
