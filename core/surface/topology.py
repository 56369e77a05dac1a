"""Taking a mesh apart: some of its triangles, its rim, and cuts along its edges."""

import numpy as np

from ..numerics.arrays import Bools, Ints
from .mesh import Mesh, connected_labels


def submesh(mesh: Mesh, chosen: Bools) -> tuple[Mesh, Ints]:
    """The chosen triangles in their order, and the old number of each vertex."""
    if np.all(chosen) and np.bincount(mesh.triangles.ravel(), minlength=len(mesh.vertices)).all():
        return mesh, np.arange(len(mesh.vertices))  # with all that has been computed of it
    source, triangles = np.unique(mesh.triangles[chosen], return_inverse=True)
    return Mesh(mesh.vertices[source], triangles.reshape(-1, 3)), source


def twins(mesh: Mesh) -> Ints:
    """(3 m,): for side k of triangle t, at 3 t + k, the neighbour's side; -1 on the rim."""
    edges = mesh.triangle_edges.ravel()
    order = np.argsort(edges, kind="stable")
    shared = edges[order[1:]] == edges[order[:-1]]
    one, other = order[:-1][shared], order[1:][shared]
    twin = np.full(len(edges), -1)
    twin[one], twin[other] = other, one
    return twin


def open_along(mesh: Mesh, seams: Bools | None = None) -> tuple[Mesh, Ints]:
    """Cut these edges, and part faces that touch at a vertex alone. Triangles keep their order.

    Also gives the old number of each vertex.
    """
    twin = twins(mesh)
    joined = twin >= 0 if seams is None else (twin >= 0) & ~seams[mesh.triangle_edges.ravel()]
    side = np.flatnonzero(joined)
    same_corner = twin[side] - twin[side] % 3 + (twin[side] + 1) % 3
    fans = connected_labels(np.stack([side, same_corner], axis=1), len(twin))
    source = np.zeros(fans.max() + 1, dtype=np.int64)
    source[fans] = mesh.triangles.ravel()
    return Mesh(mesh.vertices[source], fans.reshape(-1, 3).astype(np.int64)), source


def rim_loops(mesh: Mesh) -> list[Ints]:
    """The vertices around each rim, with the surface on their left. No vertex may be pinched."""
    following = dict(mesh.boundary.tolist())
    loops = []
    while following:
        start, vertex = following.popitem()
        loop = [start]
        while vertex != start:
            loop.append(vertex)
            vertex = following.pop(vertex)
        loops.append(np.array(loop))
    return loops
