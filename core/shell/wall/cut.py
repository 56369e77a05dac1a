"""Splitting triangles along the zero line of a level set.

The ridge function of Moës et al. (2003), ψ = Σ N|φ| − |Σ N φ|, is zero at the vertices and peaks
where the interface crosses an edge. Sampled at the corners of the three sub-triangles, the
ridge-enriched field is therefore fixed by its values at the vertices and at those crossings.
These values are the unknowns here. They span every ridge-enriched field, and unlike enrichment
coefficients at the vertices they have no null modes and stay bounded as φ goes to zero.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints, norm, scatter
from ...numerics.lazy import cached_property
from ...surface.mesh import Mesh

# A crossing stays this far from a vertex, as a fraction of its edge, so that no piece is empty.
MARGIN = 1e-3
_LOYALTY = 3.7  # no simple ratio, so that a regular pattern does not sit on the switch


@dataclass(frozen=True, eq=False)
class Cut:
    """The nodes are the mesh's vertices, then one crossing for each edge in `crossed`."""

    mesh: Mesh
    level_set: Floats  # (n,) positive where stiff
    crossed: Ints  # (c,) edges of the mesh, sorted
    position: Floats  # (c,) from 0 at an edge's first vertex to 1 at its second
    slope: Floats  # (c, 2) derivative of position by the level set at the two ends
    triangles: Ints  # (p, 3) nodes of each piece
    parent: Ints  # (p,) the mesh's triangle that holds it
    stiff: Bools  # (p,)

    @cached_property
    def ends(self) -> Ints:
        return self.mesh.edges[self.crossed]

    @property
    def node_count(self) -> int:
        return len(self.level_set) + len(self.crossed)

    @cached_property
    def present(self) -> Bools:
        """(nodes,): those that some piece has."""
        return np.bincount(self.triangles.ravel(), minlength=self.node_count) > 0

    def opened(self) -> "Cut":
        """With the stiff pieces alone. The nodes keep their numbers."""
        kept = self.stiff
        return replace(
            self, triangles=self.triangles[kept], parent=self.parent[kept], stiff=self.stiff[kept]
        )

    def interpolate(self, values: Floats) -> Floats:
        """Extend (n, k) values at the vertices to all nodes."""
        first, second = values[self.ends[:, 0]], values[self.ends[:, 1]]
        return np.concatenate([values, first + self.position[:, None] * (second - first)])

    def level_set_gradient(self, values: Floats, gradient: Floats) -> Floats:
        """Pull a gradient by `interpolate(values)` back to the level set."""
        count = len(self.level_set)
        along = values[self.ends[:, 1]] - values[self.ends[:, 0]]
        by_position = (gradient[count:] * along).sum(axis=1)
        return scatter(self.ends, by_position[:, None] * self.slope, count)

    def nodes_of(self, vertices: Ints) -> Ints:
        """These vertices, and the crossings on edges between two of them."""
        inside = np.isin(self.ends, vertices).all(axis=1)
        return np.concatenate([vertices, len(self.level_set) + np.flatnonzero(inside)])

    def crossing_on(self, edges: Ints) -> Ints:
        """The node on each of these edges, or -1."""
        nodes = np.full(len(self.mesh.edges), -1)
        nodes[self.crossed] = np.arange(len(self.level_set), self.node_count)
        return nodes[edges]

    def resample(self, old: "Cut", values: Floats) -> Floats:
        """Read a field on another cut of the same mesh at this one's nodes."""
        count = len(self.level_set)
        result = self.interpolate(values[:count])
        node = old.crossing_on(self.crossed)
        shared = np.flatnonzero(node >= 0)
        kink = (values - old.interpolate(values[:count]))[node[shared]]
        now, then = self.position[shared], old.position[node[shared] - count]
        result[count + shared] += kink * np.minimum(now / then, (1 - now) / (1 - then))[:, None]
        return result


def cut_mesh(mesh: Mesh, level_set: Floats) -> Cut:
    level_set = _without_noise(mesh, level_set)
    stiff = level_set > 0
    crossed = np.flatnonzero(stiff[mesh.edges[:, 0]] != stiff[mesh.edges[:, 1]])
    first, second = level_set[mesh.edges[crossed]].T
    span = first - second
    position, rate = _keep_off_ends(first / span)
    slope = np.stack([-second / span, first / span], axis=1) * (rate / span)[:, None]

    corner_stiff = stiff[mesh.triangles]
    mixed = corner_stiff.any(axis=1) & ~corner_stiff.all(axis=1)
    whole, split = np.flatnonzero(~mixed), np.flatnonzero(mixed)
    lone_stiff = corner_stiff[split].sum(axis=1) == 1
    lone = (corner_stiff[split] == lone_stiff[:, None]).argmax(axis=1)
    order = (lone[:, None] + np.arange(3)) % 3
    a, b, c = mesh.triangles[split[:, None], order].T
    ab, _, ca = mesh.triangle_edges[split[:, None], order].T
    p, q = (len(level_set) + np.searchsorted(crossed, edge) for edge in (ab, ca))
    # The four-sided piece keeps one diagonal, chosen from the mesh, for as long as that leaves
    # no flat triangle with a corner on its long side. Such a one would lock, or turn over.
    reach_p, reach_q = (
        np.where(mesh.edges[edge, 0] == a, s, 1 - s)
        for edge, s in ((ab, position[p - len(level_set)]), (ca, position[q - len(level_set)]))
    )
    longer = mesh.edge_lengths[ab] > mesh.edge_lengths[ca] * (1 - 1e-3)
    from_p = reach_p * np.where(longer, _LOYALTY, 1 / _LOYALTY) > reach_q
    triangles = np.concatenate(
        [
            mesh.triangles[whole],
            np.stack([a, p, q], axis=1),
            np.stack([p, b, np.where(from_p, c, q)], axis=1),
            np.stack([np.where(from_p, p, b), c, q], axis=1),
        ]
    )
    parent = np.concatenate([whole, split, split, split])
    piece_stiff = np.concatenate([corner_stiff[whole, 0], lone_stiff, ~lone_stiff, ~lone_stiff])
    cut = Cut(mesh, level_set, crossed, position, slope, triangles, parent, piece_stiff)
    triangles[:] = _widest_corner_first(triangles, cut.interpolate(mesh.vertices))
    return cut


def share_if_cut(mesh: Mesh, level_set: Floats) -> float:
    """The stiff part of the area that `cut_mesh` would give, far sooner."""
    values = _without_noise(mesh, level_set)[mesh.triangles]
    stiff = values > 0
    count = stiff @ np.ones(3)
    shares, mixed = 1.0 * (count > 1), np.flatnonzero(count % 3)
    lone = (stiff[mixed] == (count[mixed, None] == 1)).argmax(axis=1)
    a, b, c = values[mixed[:, None], (lone[:, None] + np.arange(3)) % 3].T
    corner = _keep_off_ends(a / (a - b))[0] * _keep_off_ends(a / (a - c))[0]
    shares[mixed] = np.abs(shares[mixed] - corner)
    return float(shares @ mesh.areas / mesh.areas.sum())


def _without_noise(mesh: Mesh, level_set: Floats) -> Floats:
    """Count what is zero but for round-off as soft: an edge along the interface is not crossed."""
    ends, count = mesh.edges.ravel(), len(level_set)
    around = np.bincount(ends, np.abs(level_set[mesh.edges[:, ::-1]]).ravel(), count)
    return np.where(np.abs(level_set) < 1e-5 * around, 0.0, level_set)


def _keep_off_ends(position: Floats) -> tuple[Floats, Floats]:
    """Map [0, 1] smoothly onto [MARGIN, 1 − MARGIN], changing only what is near an end."""
    low, high = (np.maximum(4 * MARGIN - s, 0) for s in (position, 1 - position))
    return position + (low**2 - high**2) / (16 * MARGIN), 1 - (low + high) / (8 * MARGIN)


def _widest_corner_first(triangles: Ints, points: Floats) -> Ints:
    """A sliver's metric loses digits unless its short side is one of the two base vectors."""
    opposite = norm(points[triangles[:, [1, 2, 0]]] - points[triangles[:, [2, 0, 1]]])
    order = (opposite.argmax(axis=1)[:, None] + np.arange(3)) % 3
    return np.take_along_axis(triangles, order, axis=1)
