"""The forces and moments with which supports and loads act on the part."""

import numpy as np

from ..arrays import Floats
from .equilibrium import Equilibrium
from .supports.base import FOLLOWS
from .supports.periodic import Seam, seam_nodes


def resultant(equilibrium: Equilibrium, forces: Floats, about: Floats) -> Floats:
    """(6,): the sum of nodal forces, then their moment about a point."""
    arms = equilibrium.body.rest + equilibrium.displacement - np.concatenate([about, np.zeros(3)])
    moment = np.cross(arms.reshape(-1, 3), forces.reshape(-1, 3)).sum(axis=0)
    return np.concatenate([forces[:, :3].sum(axis=0), moment])


def support_forces(equilibrium: Equilibrium, support: int) -> Floats:
    """(nodes, 6). Where two supports hold the same value, it counts for the first."""
    ties, residual = equilibrium.system.freedoms.ties, equilibrium.residual.copy()
    for tie in ties:
        if tie.rank == FOLLOWS:
            tie.pass_back(residual, equilibrium.fraction)
    return residual * ties[support].held


def seam_forces(equilibrium: Equilibrium, seam: Seam) -> Floats:
    """(nodes, 6): what the next tile exerts across a periodic seam."""
    forces, images = np.zeros_like(equilibrium.residual), seam_nodes(seam, equilibrium.body)[1]
    forces[images] = equilibrium.residual[images]
    return forces


def load_forces(equilibrium: Equilibrium, load: int) -> Floats:
    return equilibrium.system.loads[load].act(equilibrium.displacement, equilibrium.fraction).force
