"""A target shape: another mesh with the vertices of the job's own."""

import numpy as np

from ..arrays import Floats, norm
from ..errors import InputError
from .job import Job
from .meshes import MeshSource
from .part import Part, load_source


def target_points(source: MeshSource, job: Job, part: Part) -> Floats:
    """(n, 3): where the target has each vertex of the solved mesh."""
    remedy = "Make the target by moving the vertices of a copy of the part, in the same unit."
    target = load_source(source, job.stripes.spacing)
    try:
        points = part.carry(target.vertices, "mesh")
    except InputError:
        raise InputError(
            f"mesh: the target has {len(target.vertices):,} vertices, and the part has another "
            f"number. {remedy}"
        ) from None
    edges = part.mesh.edges
    stretch = norm(points[edges[:, 1]] - points[edges[:, 0]]) / part.mesh.edge_lengths
    wild = (stretch > 5) | (stretch < 0.1)
    if wild.mean() > 0.05:
        raise InputError(
            f"mesh: the target has another topology, vertex order or scale. {remedy}",
            np.unique(edges[wild]),
        )
    return points
