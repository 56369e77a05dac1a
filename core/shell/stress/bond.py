"""The stress on the bond between the two materials.

It is the traction on an interface, read on the soft side: on the stiff side it is a small
difference of large stresses. Pressure parts nothing, so only pull and shear count:

    t = √(max(σₙ, 0)² + τ²)

An overlay is bonded along its underside, which the shell does not resolve. What the bare sheet
carries up to a stripe's edge enters the stripe by shear, within about one thickness. So the
traction at that edge stands for the bond's stress, and there pressure counts too.
"""

import numpy as np

from ...numerics.arrays import Floats, scatter
from ..wall.body import Body
from .recovery import Recovery


def traction(stress: Floats, cos: Floats, sin: Floats, body: Body) -> Floats:
    """The largest over the third axis, on a face whose normal is (cos, sin, 0)."""
    x, y, z = stress[0] * cos + stress[1] * sin
    pull = x * cos + y * sin
    pull = pull if body.shell.overlaid else np.maximum(pull, 0)
    return np.sqrt(pull**2 + (y * cos - x * sin) ** 2 + z**2).max(axis=0)


def bond_stress(body: Body, recovery: Recovery, stress: Floats) -> Floats:
    """(n,): from the stress at the recovery's sites; 0 away from the interfaces."""
    across = (_across_interfaces(body)[recovery.nodes] * recovery.fits.frames.T).sum(axis=1)
    across /= np.maximum(np.abs(across), 1e-300)
    at_sites = traction(stress, across.real, across.imag, body) * recovery.on_soft_side
    return recovery.at_vertices(at_sites)[0]


def _across_interfaces(body: Body) -> Floats:
    """(nodes, 3), of any length: at each crossing, the slope of the level set."""
    cut, mesh = body.cut, body.cut.mesh
    opposite = (
        mesh.vertices[mesh.triangles[:, [2, 0, 1]]] - mesh.vertices[mesh.triangles[:, [1, 2, 0]]]
    )
    slopes = np.cross(mesh.face_normals, (cut.level_set[mesh.triangles, None] * opposite).sum(1))
    by_edge = scatter(mesh.triangle_edges, np.repeat(slopes[:, None], 3, axis=1), len(mesh.edges))
    return np.concatenate([np.zeros_like(mesh.vertices), by_edge[cut.crossed]])
