"""Rigid motions that no support stops.

A load that is balanced does no work on them, so the answer is fixed by asking that the part has
none of them on average. Any other load would carry the part away, and is refused.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...numerics.cholesky import Solve, factor_matrix
from ..loads.base import Applied
from ..supports.base import cross_matrices
from .freedoms import Freedoms

# The part of a load that may be out of balance: a mesh is never quite symmetric.
IMBALANCE = 1e-2
_NAMES = [f"{verb} {axis}" for verb in ("slide along", "turn about") for axis in "xyz"]


@dataclass(frozen=True, eq=False)
class Floating:
    means: Floats  # (n, 3, r): displacements of the mesh's vertices times this must vanish
    anchors: Ints  # (r,) nodal values that would stop the motions, were they held
    loose: bool = False  # some motion is stopped by obstacles alone, and only while they touch


def find_floating(freedoms: Freedoms, loads: Sequence[Applied]) -> Floating:
    mesh, rest = freedoms.body.cut.mesh, freedoms.body.rest
    count = len(mesh.vertices)
    motions = _rigid_motions(freedoms)
    flat = motions.reshape(rest.size, -1)
    jacobian = freedoms.jacobian(freedoms.start(), 0.0)
    allowed = jacobian @ factor_matrix(jacobian.T @ jacobian)(jacobian.T @ flat)
    stopped = [flat - allowed]
    stopped += [part for load in loads if (part := load.resists(motions)) is not None]
    _, singular, right = linalg.svd(linalg.qr(np.vstack(stopped), mode="r")[0][: flat.shape[1]])
    mixes = unheld = right[singular < 1e-7].T
    for load in loads:
        mixes = mixes @ load.lets_pass(motions @ mixes) if mixes.size else mixes
    free, loose = motions @ mixes, mixes.size < unheld.size
    if not mixes.size:
        return Floating(np.zeros((count, 3, 0)), np.zeros(0, dtype=int), loose)

    pushing = [load for load in loads if not load.bears]
    force = sum((load.act(np.zeros_like(rest), 1.0).force for load in pushing), np.zeros_like(rest))
    work = np.einsum("ni,nir->r", force, free)
    if work.any():
        worst = (free @ work).reshape(-1, 2, 3)
        sizes = np.linalg.norm(worst, axis=2), np.linalg.norm(force.reshape(-1, 2, 3), axis=2)
        most = sizes[0].max(axis=0) @ sizes[1].sum(axis=0)
        if work @ work > IMBALANCE * most:
            piece, motion = divmod(int(np.abs(mixes @ work).argmax()), 6)
            raise InputError(
                f"The part is free to {_NAMES[motion]}: as a mechanism it carries 0% of the load. "
                "Pin a region of every separate piece, hold more axes, or balance the load.",
                np.flatnonzero(mesh.parts == piece),
            )

    candidates = freedoms.free[(freedoms.free < 6 * count) & (freedoms.free % 6 < 3)]
    pivots = linalg.qr(free.reshape(rest.size, -1)[candidates].T, mode="r", pivoting=True)[1]
    weights = mesh.vertex_areas / mesh.areas.sum()  # in a gap, the motions are zero
    anchors = candidates[pivots[: mixes.shape[1]]]
    return Floating(free[:count, :3] * weights[:, None, None], anchors, loose)


def _rigid_motions(freedoms: Freedoms) -> Floats:
    """(nodes, 6, 6 · parts), each moving its part's far end by about 1."""
    cut, rest = freedoms.body.cut, freedoms.body.rest
    part_of = np.concatenate([cut.mesh.parts, cut.mesh.parts[cut.ends[:, 0]]])
    motions = np.zeros((len(rest), 6, part_of.max() + 1, 6))
    for part in range(motions.shape[2]):
        nodes = np.flatnonzero((part_of == part) & cut.present)
        arms = rest[nodes, :3] - rest[nodes, :3].mean(axis=0)
        reach = np.linalg.norm(arms, axis=1).max()
        motions[nodes, :3, part, :3] = np.eye(3)
        motions[nodes, :3, part, 3:] = -cross_matrices(arms) / reach
        motions[nodes, 3:, part, 3:] = -cross_matrices(rest[nodes, 3:]) / reach
    return motions.reshape(len(rest), 6, -1)


def without_anchors(solve: Solve, anchors: Ints, springs: Floats, means: Floats) -> Solve:
    """From a solver of K + springs at the anchors, one of K x + C μ = b with Cᵀ x = 0."""
    count = len(anchors)
    picks = sparse.csr_matrix((np.ones(count), (anchors, np.arange(count))), (len(means), count))
    # Both sets of columns are scaled so that the small matrix is of order 1.
    border = np.hstack([picks.toarray() * np.sqrt(springs), means])
    responses = solve(border)
    scale = np.concatenate([np.ones(count), (border * responses).sum(axis=0)[count:] ** -0.5])
    border, responses = border * scale, responses * scale
    small = border.T @ responses - np.diag(np.arange(2 * count) < count)
    factors = linalg.lu_factor(small)

    def constrained(right: Floats) -> Floats:
        anchored = solve(right)
        return anchored - responses @ linalg.lu_solve(factors, border.T @ anchored)

    return constrained
