"""How far points of a surface lie from some of its edges, or inside one of its regions."""

import numpy as np
from scipy.spatial import KDTree

from ..numerics.arrays import Bools, Floats, Ints
from .mesh import Mesh

_SAMPLES = 7.7  # on a usual edge; no whole number, so that round-off cannot change their count


def distances(mesh: Mesh, edges: Ints | Bools, vertices: Ints, reach: float) -> Floats:
    """(n,): to the nearest of these edges and vertices, up to the reach."""
    step = float(np.median(mesh.edge_lengths)) / _SAMPLES
    places = np.vstack([mesh.points_along(edges, step), mesh.vertices[vertices]])
    return np.minimum(KDTree(places).query(mesh.vertices, distance_upper_bound=reach)[0], reach)


def depths_in(mesh: Mesh, members: Ints, reach: float) -> Floats:
    """(n,): from the region's border, and negative outside. The mesh's own rim is no border."""
    inside = np.isin(np.arange(len(mesh.vertices)), members)
    around = np.zeros(len(mesh.edges), dtype=bool)
    around[mesh.triangle_edges[~inside[mesh.triangles].all(axis=1)]] = True
    border = around & inside[mesh.edges].all(axis=1)
    ends = mesh.edges[around].ravel()
    return np.where(inside, 1, -1) * distances(mesh, border, ends[inside[ends]], reach)
