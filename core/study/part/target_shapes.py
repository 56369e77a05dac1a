"""A target shape: another mesh with the vertices of the job's own."""

import numpy as np

from ...errors import InputError
from ...job.mesh_table import MeshSource
from ...numerics.arrays import Floats, norm
from ...surface.mesh import Mesh
from ...surface.repair.cleanup import distinct
from .part import Part
from .prepare import load_source


def target_points(source: MeshSource, part: Part) -> Floats:
    """(n, 3): where the target has each vertex of the solved mesh."""
    remedy = "Make the target by moving the vertices of a copy of the part, in the same unit."
    target = load_source(source, part.spacing)
    try:
        points = part.carry(target.vertices, "mesh")
    except InputError:
        raise InputError(
            f"mesh: the target has {len(target.vertices):,} vertices, and the part has another "
            f"number. {remedy}"
        ) from None
    given = part.given
    if part.solid:  # at a fold or a rim, the mid-surface is not quite the mean of the skins
        points = points + part.mesh.vertices - part.carry(given.vertices, "mesh")
    edges = part.mesh.edges
    stretch = norm(points[edges[:, 1]] - points[edges[:, 0]]) / part.mesh.edge_lengths
    wild = (stretch > 5) | (stretch < 0.1)
    if wild.mean() > 0.05:
        raise InputError(
            f"mesh: the target has other faces, another vertex order or another scale. {remedy}",
            np.unique(edges[wild]),
        )
    # A quad may be cut either way once it is deformed, so only the open edges must be the same.
    astray = _open_edges(given) ^ _open_edges(target)
    if astray:
        place = part.carry(np.isin(np.arange(len(given.vertices)), list(astray)), "mesh") == 1
        raise InputError(
            f"mesh: the target has other faces than the part. {remedy}", np.flatnonzero(place)
        )
    return points


def _open_edges(mesh: Mesh) -> set[tuple[int, ...]]:
    rim = Mesh(mesh.vertices, distinct(mesh.triangles)).boundary
    return set(map(tuple, np.sort(rim, axis=1).tolist()))
