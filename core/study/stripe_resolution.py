"""Warnings about stripes that are too fine for their mesh."""

import numpy as np

from ..job.settings import Stripes
from ..numerics.arrays import Floats
from ..stripes.layout import Pattern
from ..stripes.net import family_share
from ..surface.mesh import Mesh

FEWEST_EDGES = 5  # a period; below this, a vertex may miss a band altogether


def resolution_warnings(stripes: Stripes, mesh: Mesh, layout: Pattern) -> list[str]:
    if stripes.spacing is None or stripes.level_set is not None:
        edges = _edges_a_period(mesh, layout.level_set)
        coarse = edges < FEWEST_EDGES
    else:
        # The longest side decides whether a triangle can hold a band; it is about 1.3 edges.
        edges = 1.3 * stripes.spacing / mesh.edge_lengths[mesh.triangle_edges].max(axis=1)
        shares = np.broadcast_to(layout.shares, len(mesh.vertices))[mesh.triangles].mean(axis=1)
        shares = family_share(shares) if stripes.crossing else shares
        # Gaps that close here and there, as where bands are joined at a fork, are meant to.
        narrowest = np.minimum(shares, 1 - np.median(shares))
        coarse = (edges < FEWEST_EDGES) | (edges * narrowest < 1)
    share = mesh.areas[coarse].sum() / mesh.areas.sum()
    if share < 0.05:
        return []
    return [
        f"The stripes are too fine for the mesh on {share:.0%} of the part (about "
        f"{np.median(edges[coarse]):.1f} edges a stripe), so bands break up and results are "
        "unreliable. Refine the mesh, or widen the spacing."
    ]


def _edges_a_period(mesh: Mesh, values: Floats) -> Floats:
    """For each triangle, estimated from the share of all that an interface crosses."""
    stiff = (values > 0)[mesh.triangles]
    crossed = float((stiff.any(axis=1) & ~stiff.all(axis=1)).mean())
    return np.full(len(stiff), 2 / max(crossed, 1e-9))
