"""Solving on a refined mesh, starting from the equilibrium on the mesh that it was refined from."""

import numpy as np
from scipy.spatial import KDTree

from ...surface.mesh import Mesh
from ...surface.transfer import Transfer
from ..element.linearised import Prediction
from .equilibrium import Equilibrium, solve
from .freedoms import Pose
from .newton import Diverged, newton
from .system import State, System


def solve_finer(
    system: System, coarse: Equilibrium, tolerance: float, effort: float
) -> Equilibrium:
    body = system.body
    old, new = (each.cut.interpolate(each.cut.mesh.vertices) for each in (coarse.body, body))
    gaps, nearest = KDTree(old).query(new)
    guess, added = coarse.shape[nearest], (gaps > 0) & body.cut.present
    pieces = Mesh(old, coarse.body.cut.triangles)
    guess[added] = Transfer(pieces, new[added]).values(coarse.displacement)
    pose = system.freedoms.place(Pose(guess, coarse.converged.state.pose.own), 1.0)
    # The shape is known to be stable, so one matrix without stresses can serve every step.
    rest = system.at_rest()
    count = len(rest.enhanced)
    unstressed = Prediction(
        np.zeros((count, system.body.prisms.element.count)), np.zeros((6, count))
    )
    try:
        state = State(pose, rest.enhanced, unstressed, rest.hints)
        return Equilibrium(system, 1.0, newton(system, state, 1.0, tolerance, rough=True))
    except Diverged:
        return solve(body, system.case, None, tolerance, effort)
