"""The holes in a surface, told from its outer edge and from the open ends of a tube."""

from collections.abc import Iterator

import numpy as np

from ..numerics.arrays import Ints, scatter
from .mesh import Mesh, connected_labels


def holes(mesh: Mesh) -> Iterator[tuple[Ints, float]]:
    """The edges of each, and the radius of a circle as long as they are.

    Along the surface, an outer edge makes one turn, a tube's end none, and a hole one backwards.
    """
    rim, count = mesh.boundary, len(mesh.vertices)
    turns = np.pi - scatter(mesh.triangles, mesh.corner_angles, count)
    loops = connected_labels(rim, count)[rim[:, 0]]
    for loop in np.unique(loops):
        sides = rim[loops == loop]
        if turns[sides[:, 0]].sum() < -np.pi:
            edges = mesh.find_edges(sides)
            yield edges, float(mesh.edge_lengths[edges].sum() / (2 * np.pi))
