"""Collapsing and flipping many edges at once, for `remesh`."""

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints, dot, norm, scatter, unit
from ..mesh import Mesh
from ..refine.graded import Grading

_CREASE = np.cos(np.radians(45))
_CORNER = 2 * np.sin(np.radians(40) / 2)  # the length of the sum of two unit arms
_SHORT, _LONG, _TINY, _SPECK = 0.8, 1.4, 0.35, 0.15  # times the wanted edge
_MOST_ROUNDS = 100


def _sides_of_edges(mesh: Mesh) -> Ints:
    """(e, 2): 3 × face + side, on either hand of each edge; the same twice on an open one."""
    edges = mesh.triangle_edges.ravel()
    order, counts = np.argsort(edges, kind="stable"), np.bincount(edges)
    last = np.cumsum(counts) - 1
    return order[np.stack([last - counts + 1, last], axis=1)]


def guarded_edges(mesh: Mesh, regions: Bools) -> Bools:
    one, other = (_sides_of_edges(mesh) // 3).T
    filled = regions[mesh.triangles].all(axis=1)
    border = (regions[mesh.edges].all(axis=1) & ~(filled[one] & filled[other])).any(axis=1)
    return border | (one == other) | (dot(*mesh.face_normals[[one, other]]) < _CREASE)


def vertex_ranks(mesh: Mesh, regions: Bools, guarded: Bools) -> Ints:
    """0 for a free vertex, 1 on a guarded line, 2 at a corner."""
    count, ends = len(mesh.vertices), mesh.edges[guarded]
    arms = unit(mesh.edge_vectors[guarded])[:, None] * np.array([[1], [-1]])
    lines = np.bincount(ends.ravel(), minlength=count)
    straight = (lines == 2) & (norm(scatter(ends, arms, count)) < _CORNER)
    ranks = np.select([lines == 0, straight], [0, 1], 2)
    for region in regions.T:
        joined = mesh.edges[region[mesh.edges].all(axis=1)]
        ranks[np.setdiff1d(np.flatnonzero(region), joined)] = 2
    return ranks


def guarded_vertices(mesh: Mesh, regions: Bools) -> Bools:
    return vertex_ranks(mesh, regions, guarded_edges(mesh, regions)) > 0


def _apart(owner: Ints, claimed: Ints, count: int) -> Ints:
    """Owners of which no two claim the same vertex. The lower number wins."""
    winners = []
    while len(owner):
        first = np.full(count, owner.max() + 1)
        np.minimum.at(first, claimed, owner)
        won = ~np.isin(owner, owner[first[claimed] != owner])
        winners.append(np.unique(owner[won]))
        still = ~np.isin(owner, owner[np.isin(claimed, claimed[won])])
        owner, claimed = owner[still], claimed[still]
    return np.concatenate(winners) if winners else owner


def flip_edges(mesh: Mesh, regions: Bools) -> Mesh:
    """Towards a Delaunay mesh, wherever that keeps the shape and the regions."""
    for _ in range(_MOST_ROUNDS):
        faces, sides = np.divmod(_sides_of_edges(mesh), 3)
        a, b = (mesh.triangles[faces[:, 0], (sides[:, 0] + k) % 3] for k in (0, 1))
        tips = mesh.triangles[faces, (sides + 2) % 3]
        wide = mesh.corner_angles[faces, (sides + 2) % 3].sum(axis=1) > np.pi + 1e-3
        bridges = (regions[tips].all(axis=1) & ~regions[mesh.edges].all(axis=1)).any(axis=1)
        free = ~guarded_edges(mesh, regions) & ~bridges & (mesh.find_edges(tips) < 0)
        chosen = np.random.default_rng(0).permutation(np.flatnonzero(wide & free))
        quads = np.stack([a, tips[:, 1], b, tips[:, 0]], axis=1)[chosen]
        halves = quads[:, [[0, 1, 3], [1, 2, 3]]]
        normals = Mesh(mesh.vertices, halves.reshape(-1, 3)).face_normals.reshape(-1, 2, 3)
        sound = np.flatnonzero(dot(normals[:, 0], normals[:, 1]) > _CREASE)
        done = _apart(np.repeat(sound, 4), quads[sound].ravel(), len(mesh.vertices))
        if len(done) == 0:
            break
        triangles = mesh.triangles.copy()
        triangles[faces[chosen[done]]] = halves[done]
        mesh = Mesh(mesh.vertices, triangles)
    return mesh


def collapse_edges(mesh: Mesh, grading: Grading, regions: Bools) -> tuple[Mesh, Bools]:
    """Merge vertices into close neighbours, until none can go."""
    for _ in range(_MOST_ROUNDS):
        edge = grading.at(mesh.vertices)
        pairs = _candidates(mesh, edge, regions)
        # Few of many can go in one round, so the shortest are enough while they yield any.
        few = pairs[: max(len(mesh.vertices) // 2, 5000)]
        gone, kept = _collapses(mesh, edge, few).T
        if len(gone) < len(few) / 20 and len(few) < len(pairs):
            gone, kept = _collapses(mesh, edge, pairs).T
        if len(gone) == 0:
            break
        target = np.arange(len(mesh.vertices))
        target[gone] = kept
        triangles = target[mesh.triangles]
        triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
        used, triangles = np.unique(triangles.ravel(), return_inverse=True)
        mesh, regions = Mesh(mesh.vertices[used], triangles.reshape(-1, 3)), regions[used]
    return mesh, regions


def _candidates(mesh: Mesh, edge: Floats, regions: Bools) -> Ints:
    """(k, 2): short edges whose first end may merge into the second, roughly shortest first."""
    from scipy import sparse

    count, guarded = len(mesh.vertices), guarded_edges(mesh, regions)
    ranks = vertex_ranks(mesh, regions, guarded)
    short = np.flatnonzero(mesh.edge_lengths < _SHORT * edge[mesh.edges].min(axis=1))
    pairs, edges = np.vstack([mesh.edges[short], mesh.edges[short, ::-1]]), np.tile(short, 2)
    (a, b), lengths = pairs.T, mesh.edge_lengths[edges]
    faces = np.bincount(mesh.triangle_edges.ravel())[edges]
    # Detail far below the wanted size, such as a scan's noise, is not worth guarding.
    allowed = (ranks[a] == 0) | ((ranks[a] == 1) & guarded[edges])
    allowed |= (lengths < _TINY * edge[pairs].min(axis=1)) & (ranks[a] <= ranks[b])
    allowed &= (faces == 1) | ~np.isin(a, mesh.boundary)
    allowed &= (regions[a] <= regions[b]).all(axis=1)
    # The surface stays a manifold if the ends share no neighbour but their faces' tips.
    near = sparse.csr_matrix((np.ones(len(mesh.edges)), mesh.edges.T), shape=(count, count))
    near = near + near.T
    allowed &= np.ravel(near[a].multiply(near[b]).sum(axis=1)) == faces
    allowed &= np.diff(near.indptr)[pairs].max(axis=1) > faces + 1
    jitter = np.random.default_rng(0).uniform(1, 1.5, len(pairs))
    return pairs[allowed][np.argsort((lengths * jitter)[allowed])]


def _collapses(mesh: Mesh, wanted: Floats, pairs: Ints) -> Ints:
    """Those of `pairs` that spoil no face, and that do not touch each other."""
    from scipy import sparse

    corners = mesh.triangles.ravel()
    faces_at = sparse.csr_matrix((np.ones(len(corners)), (corners, np.arange(len(corners)) // 3)))
    owner, faces = faces_at[pairs[:, 0]].nonzero()
    old, (gone, kept) = mesh.triangles[faces], pairs[owner].T[:, :, None]
    new = Mesh(mesh.vertices, np.where(old == gone, kept, old))
    edge = wanted[old].min(axis=1)
    longest = norm(new.sides).max(axis=1)
    before = mesh.edge_lengths[mesh.triangle_edges].max(axis=1)[faces]
    spoilt = dot(new.face_normals, mesh.face_normals[faces]) < _CREASE
    # A speck of an edge is worse than a neighbour that grows a little longer or thinner.
    length = norm(np.diff(mesh.vertices[pairs], axis=1)[:, 0])[owner] / edge
    spoilt |= (longest > np.maximum(_LONG * edge, before)) & (length >= _TINY)
    least = np.minimum(0.05, mesh.areas[faces] / before**2) * np.where(length < _SPECK, 0.2, 1)
    spoilt |= new.areas / longest**2 < least
    sound = ~np.isin(owner, owner[spoilt & ~(old == kept).any(axis=1)])
    return pairs[_apart(np.repeat(owner[sound], 3), old[sound].ravel(), len(mesh.vertices))]
