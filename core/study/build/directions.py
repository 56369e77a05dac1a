"""From a job's `stripes.along` to a direction at each vertex."""

from collections.abc import Callable

import numpy as np

from ...errors import InputError
from ...job.settings import STRESS_FIELDS, Stripes
from ...numerics.arrays import Floats
from ...stripes import fields
from ...surface.tangents import turn
from ..part.part import Part

_AXES = {"x": (1.0, 0, 0), "y": (0, 1.0, 0), "z": (0, 0, 1.0)}


def build_directions(stripes: Stripes, part: Part, stresses: Callable[[], Floats]) -> Floats:
    """`stresses` gives the tensors that the stress fields follow."""
    along, angle = _unturned(stripes, part, stresses), stripes.angle
    return turn(part.mesh, along, np.full(len(along), angle)) if angle else along


def _unturned(stripes: Stripes, part: Part, stresses: Callable[[], Floats]) -> Floats:
    along, mesh = stripes.along, part.mesh
    if isinstance(along, np.ndarray):
        vectors = part.carry(along, "stripes.along", directions=True)
    elif along in ("concentric", "radial"):
        centre, axis = (None if v is None else np.array(v) for v in (stripes.centre, stripes.axis))
        named = fields.concentric if along == "concentric" else fields.radial
        return named(mesh, centre, axis)
    elif along in STRESS_FIELDS:
        principal = fields.from_tensors(mesh, stresses(), stripes.spacing or 0.0)
        return principal if along == "stress" else np.cross(mesh.normals, principal)
    elif along == "smoothest":
        return fields.smoothest(mesh)
    elif along == "boundary":
        if not len(mesh.boundary):
            raise InputError(
                'stripes.along: the mesh is closed and has no boundary. Try "smoothest".'
            )
        return fields.along_boundary(mesh)
    else:
        vectors = np.array(_AXES[along] if isinstance(along, str) else along)
    if np.abs(np.cross(vectors, mesh.normals)).max() <= 1e-6 * np.abs(vectors).max():
        raise InputError(
            "stripes.along: this direction points straight through the surface, or is zero. "
            "Give one that lies along the surface."
        )
    return fields.from_vectors(mesh, vectors)
