"""A rough copy of a fine mesh, at once: the dual of the Voronoi cells round some of its vertices.

It keeps the lines and corners that `remesh` keeps, and is about ten times as quick.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ...numerics.arrays import Bools, Ints, dot, norm, scatter, unit
from ..mesh import Mesh
from .edge_edits import flip_edges, guarded_edges, vertex_ranks
from .even import remesh

_REACHES = 0.85, 0.75, 0.95, 0.65  # of the wanted edge, in turn: no vertex is further from a seed
_BEND = 0.7  # radians by which a line may turn within that reach, so that a small hole stays open


def clustered(mesh: Mesh, edge: float, regions: Bools) -> tuple[Mesh, Bools]:
    """As `remesh`, which it falls back on where the cells do not give the same surface."""
    for reach in _REACHES:
        corners = _cells(mesh, reach * edge, regions)[mesh.triangles]
        shared = (corners != np.roll(corners, 1, axis=1)).all(axis=1)
        seeds, triangles = np.unique(corners[shared].ravel(), return_inverse=True)
        rough = Mesh(mesh.vertices[seeds], triangles.reshape(-1, 3))
        if len(seeds) == len(np.unique(corners)) and _is_joined_like(rough, mesh):
            rough = flip_edges(rough, regions[seeds])
            facing = dot(rough.face_normals, mesh.normals[seeds][rough.triangles].sum(axis=1))
            if facing.min() > 0 and rough.areas.min() > 1e-3 * rough.areas.mean():
                return rough, regions[seeds]
    return remesh(mesh, edge, regions)


def _cells(mesh: Mesh, reach: float, regions: Bools) -> Ints:
    """(n,): each vertex's seed. A guarded line is reached only along itself."""
    guarded, count = guarded_edges(mesh, regions), len(mesh.vertices)
    ranks = vertex_ranks(mesh, regions, guarded)
    arms = unit(mesh.edge_vectors[guarded])[:, None] * np.array([[1], [-1]])
    turns = norm(scatter(mesh.edges[guarded], arms, count)) * (ranks == 1)
    lengths = mesh.edge_lengths + guarded * reach / _BEND * turns[mesh.edges].mean(axis=1)
    ways = np.vstack([mesh.edges, mesh.edges[:, ::-1]])
    passable = np.tile(guarded, 2) | (ranks[ways[:, 1]] == 0)
    graph = sparse.csr_matrix((np.tile(lengths, 2)[passable], ways[passable].T), (count, count))
    seeds = list(np.flatnonzero(ranks == 2))
    far = dijkstra(graph, indices=seeds, min_only=True) if seeds else np.full(count, np.inf)
    for among in (np.flatnonzero(ranks == 1), np.flatnonzero(ranks == 0)):
        while far[among].max(initial=0) > reach:
            seeds.append(among[far[among].argmax()])
            far = np.minimum(far, dijkstra(graph, indices=seeds[-1], limit=far.max()))
    return dijkstra(graph, indices=seeds, min_only=True, return_predecessors=True)[2]


def _is_joined_like(rough: Mesh, mesh: Mesh) -> bool:
    """Whether it is a manifold with as many holes."""
    euler = [len(each.vertices) - len(each.edges) + len(each.triangles) for each in (rough, mesh)]
    return euler[0] == euler[1] and np.bincount(rough.triangle_edges.ravel()).max() <= 2
