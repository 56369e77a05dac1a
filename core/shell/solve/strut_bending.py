"""How much too stiff the mesh makes struts that bend sideways.

A triangle's stretch is constant, so a strut that is few triangles wide resists bending in the
surface too much. The energy that is missed shows in how far the stretch jumps between neighbours
(Zienkiewicz and Zhu 1987):

    missed = CALIBRATION · Σ ½ E h area |ε − the mean of ε around its corners|²
"""

import numpy as np

from ...numerics.arrays import scatter
from ...surface.mesh import Mesh
from .equilibrium import Equilibrium

CALIBRATION = 0.7  # it is 0.6 to 0.8 on grids and domes whose edges were halved again and again


def missed_share(equilibrium: Equilibrium) -> float:
    """Of the stored energy."""
    body, energy = equilibrium.body, float(equilibrium.deformed.energies.sum())
    pieces, count = Mesh(body.rest[:, :3], body.cut.triangles), len(body.rest)
    slopes = equilibrium.displacement[pieces.triangles, :3].swapaxes(1, 2) @ pieces.hat_gradients
    within = np.eye(3) - pieces.face_normals[:, :, None] * pieces.face_normals[:, None]
    linear = within @ slopes
    strains = ((linear + linear.swapaxes(1, 2) + slopes.swapaxes(1, 2) @ slopes) / 2).reshape(-1, 9)
    # The strain does jump at a clamp's edge.
    free = ~equilibrium.system.freedoms.held_fast()[pieces.triangles].all(axis=1)
    areas = np.repeat((free * pieces.areas)[:, None], 3, axis=1)
    sums = scatter(pieces.triangles, areas[..., None] * strains[:, None], count)
    means = sums / np.maximum(scatter(pieces.triangles, areas, count), 1e-300)[:, None]
    jumps = (means[pieces.triangles] - strains[:, None]).reshape(-1, 3, 3, 3)
    jumps = ((within[:, None] @ jumps @ within[:, None]) ** 2).sum(axis=(1, 2, 3)) / 3
    missed = CALIBRATION * float(body.stretch_stiffness * areas[:, 0] @ jumps) / 2
    return missed / energy if energy > 0 else 0.0
