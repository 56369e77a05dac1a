"""Fusing hairline gaps: soft material that is about to vanish from a triangle grows stiff.

Between two stiff bands, such a gap would take their stress at its own modulus, and be crushed.
No printer makes it. Beside a wide soft band, this moves the interface by less than HAIRLINE.
"""

import numpy as np

from ..arrays import Floats, scatter
from .cut import Cut

HAIRLINE = 0.015  # of an edge


class Gaps:
    def __init__(self, cut: Cut, contrast: float) -> None:
        self.cut, mesh = cut, cut.mesh
        nodes = cut.crossing_on(mesh.triangle_edges) - len(cut.level_set)
        self._split = np.flatnonzero(nodes.max(axis=1) >= 0)
        self._crossings = np.sort(nodes[self._split], axis=1)[:, 1:]
        self._sign = np.where(cut.level_set[cut.ends[:, 0]] > 0, -1, 1)
        reach = np.where(self._sign > 0, cut.position, 1 - cut.position)[self._crossings]
        other = reach[:, ::-1]
        union = reach + other - reach * other
        corner = (cut.level_set[mesh.triangles[self._split]] > 0).sum(axis=1, keepdims=True) == 2
        width = np.where(corner, reach * other / union, union)
        by_reach = np.where(corner, (other / union) ** 2, 1 - other)

        excess, room = np.maximum(HAIRLINE / width - 1, 0), max(contrast - 1, 0)
        part = room / (room + excess**2 + 1e-300)
        factor = 1 + excess**2 * part
        self._log_slopes = -2 * excess * part**2 * HAIRLINE / width**2 * by_reach / factor
        by_parent = np.ones(len(mesh.triangles))
        by_parent[self._split] = factor[:, 0]
        self.stiffening: Floats = np.where(cut.stiff, 1.0, by_parent[cut.parent])  # (p,)

    def rest_gradient(self, energies: Floats) -> Floats:
        """(nodes, 6): how the pieces' energies (p,) change with the stiffening."""
        cut, count = self.cut, len(self.cut.level_set)
        soft = np.bincount(cut.parent, energies * ~cut.stiff)[self._split, None]
        by_position = self._sign * scatter(
            self._crossings, soft * self._log_slopes, len(self._sign)
        )
        result = np.zeros((cut.node_count, 6))
        along = cut.mesh.edge_vectors[cut.crossed] / cut.mesh.edge_lengths[cut.crossed, None] ** 2
        result[count:, :3] = by_position[:, None] * along
        return result
