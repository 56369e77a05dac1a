"""Giving signs to directions that have none."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from ..numerics.arrays import Floats, Ints
from ..surface.mesh import connected_labels

# Around a bullseye or a hub a few edges see opposed directions, though the field has a sign.
_FEW_EDGES = 8


def orient(edges: Ints, agreement: Floats, count: int) -> tuple[Floats, Floats]:
    """Signs for the vertices, and for each edge −1 where its ends stay opposed all the same.

    `agreement` is the cosine between the two ends' directions. Signs spread along the edges that
    are surest of them.
    """
    if (agreement > 0).all():
        return np.ones(count), np.ones(len(edges))
    low, high = np.sort(edges, axis=1).T
    # Gluing a seam doubles some edges; the tree needs each once.
    single = np.unique(low.astype(np.int64) * count + high, return_index=True)[1]
    # An edge is only as sure as its ends: straight through a hub, opposite spokes look alike.
    calm = np.ones(count)
    np.minimum.at(calm, edges, np.abs(agreement)[:, None])
    sureness = np.abs(agreement) + calm[edges].min(axis=1)
    ranking = single[np.argsort(-sureness[single], kind="stable")]
    doubt = np.arange(1.0, len(single) + 1)
    graph = sparse.csr_matrix((doubt, (low[ranking], high[ranking])), shape=(count, count))
    tree = ranking[minimum_spanning_tree(graph).data.astype(int) - 1]

    # Each vertex has a second copy with the other sign; the tree joins the copies into two sheets.
    first, second = edges[tree].T
    flip = (agreement[tree] < 0) * count
    pairs = np.concatenate([[first, second + flip], [first + count, second + count - flip]], axis=1)
    sheet = connected_labels(pairs.T, 2 * count)
    signs = np.where(sheet[:count] < sheet[count:], 1.0, -1.0)

    opposed = np.flatnonzero(agreement * signs[edges].prod(axis=1) < 0)
    cluster = connected_labels(edges[opposed], count)[edges[opposed, 0]]
    edge_signs = np.ones(len(edges))
    if len(opposed) and np.bincount(cluster).max() > _FEW_EDGES:
        edge_signs[opposed] = -1
    return signs, edge_signs
