"""The opposite edges of a periodic tile."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from ..errors import InputError
from ..numerics.arrays import Floats, Ints, dot, norm, unit
from .mesh import Mesh, connected_labels


def opposite_vertices(mesh: Mesh, offset: Floats) -> tuple[Ints, Ints]:
    """The boundary vertices that `offset` carries onto other boundary vertices, and those."""
    rim = np.unique(mesh.boundary)
    points, tolerance = mesh.vertices[rim], 1e-5 * mesh.size
    distance, nearest = KDTree(points).query(points + offset)
    sources, images = rim[distance < tolerance], rim[nearest[distance < tolerance]]
    image_of = np.full(len(mesh.vertices), -1)
    image_of[sources] = images
    copies = image_of[mesh.edges[(image_of[mesh.edges] >= 0).all(axis=1)]]
    # A vertex that lies on the seam between two matched ones would leave a gap.
    side = np.isin(mesh.boundary, sources).all(axis=1), np.isin(mesh.boundary, images).all(axis=1)
    whole = len(copies) and (mesh.find_edges(copies) >= 0).all()
    if not whole or side[0].sum() != side[1].sum() or _has_gaps(mesh, rim, sources, offset):
        raise InputError(
            "A tile or a periodic pin needs two opposite edges with vertices at the same places, "
            "and this mesh has none. Choose another direction, or mesh both edges alike.",
            sources,
        )
    return sources, images


def _has_gaps(mesh: Mesh, rim: Ints, sources: Ints, offset: Floats) -> bool:
    """Whether a vertex lands on the opposite edge, but between two of its vertices."""
    others = np.setdiff1d(rim, sources)
    first, second = mesh.vertices[mesh.boundary].transpose(1, 0, 2)
    landed = mesh.vertices[others] + offset
    _, near = KDTree((first + second) / 2).query(landed, k=2)
    to_first, to_second, length = (
        np.linalg.norm(v, axis=-1)
        for v in (
            first[near] - landed[:, None],
            second[near] - landed[:, None],
            (second - first)[near],
        )
    )
    return bool((to_first + to_second < length * (1 + 1e-8)).any())


def unmatched(mesh: Mesh, offset: Floats) -> tuple[Ints, Floats]:
    """The open edges that lack the copy of a vertex `offset` away, and where on them."""
    axis, tolerance = offset / norm(offset), 1e-5 * mesh.size
    rim, height = np.unique(mesh.boundary), mesh.vertices @ axis
    edges, positions = [], []
    for level, shift in ((height.min(), offset), (height.max(), -offset)):
        landed = mesh.vertices[rim[np.abs(height[rim] - level) < tolerance]] + shift
        far = (np.abs(height[mesh.boundary] - level - shift @ axis) < tolerance).all(axis=1)
        found = mesh.find_edges(mesh.boundary[far])
        arms = landed[:, None] - mesh.vertices[mesh.edges[found, 0]]
        length, along = mesh.edge_lengths[found], unit(mesh.edge_vectors[found])
        reach = dot(arms, along)
        on = norm(arms - reach[..., None] * along) < tolerance
        point, edge = np.nonzero(on & (reach > tolerance) & (reach < length - tolerance))
        edges.append(found[edge])
        positions.append(reach[point, edge] / length[edge])
    return np.concatenate(edges), np.concatenate(positions)


def sites(count: int, seams: Sequence[tuple[Ints, Ints]]) -> Ints:
    """Number the vertices so that those joined by seams share a number."""
    return connected_labels(np.vstack([np.stack(seam, axis=1) for seam in seams]), count)


def largest_at_sites(values: Floats, site: Ints | None) -> Floats:
    """(n,): vertices that a seam joins all take the largest of their values."""
    if site is None:
        return values
    largest = np.full(site.max() + 1, -np.inf)
    np.maximum.at(largest, site, values)
    return largest[site]


def open_rim(mesh: Mesh, site: Ints | None) -> Ints:
    """(k, 2): the sides of the boundary, but for those that a seam joins to others."""
    if site is None:
        return mesh.boundary
    ends = np.sort(site[mesh.boundary])
    _, which, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    return mesh.boundary[counts[which.ravel()] == 1]
