"""Raising a shell's stress to what the root of a groove or a step in its wall bears."""

import numpy as np
from scipy.spatial import KDTree

from ...numerics.arrays import Floats, dot
from ..wall.body import Body
from .recovery import Recovery


def at_sites(by_prism: Floats, body: Body, recovery: Recovery) -> Floats:
    """(3, 3, 3 levels, sites): the prisms' stress, raised at the site nearest to each notch."""
    notches, corners = body.shell.notches, body.shell.corners
    stress = recovery.fits.tensors(by_prism)
    if notches is None and corners is None:
        return stress
    # A rib has another section than the sheet under it.
    own = np.flatnonzero(recovery.materials <= (not body.shell.overlaid))
    tree = KDTree(body.cut.interpolate(body.cut.mesh.vertices)[recovery.nodes[own]])
    if corners is not None:
        factors = np.ones(stress.shape[-1])
        np.maximum.at(factors, own[tree.query(corners.feet)[1]], corners.factors)
        stress *= factors
    if notches is None:
        return stress
    gaps, nearest = tree.query(notches.feet)
    order = np.argsort(gaps)
    order = order[gaps[order] < notches.thickness[order]]
    sites, first = np.unique(own[nearest[order]], return_index=True)
    notches = notches[order[first]]
    # Forces and moments are smooth across a step, and stresses are not.
    resultants = recovery.fits.tensors(_resized(by_prism, body.layout[2]))[..., sites]
    across = (notches.across * recovery.fits.frames[:, sites].T).sum(axis=1)
    facing = np.sign(dot(notches.normals, body.rest[recovery.nodes[sites], 3:]))
    poisson = np.array([body.shell.soft.poisson, body.shell.stiff.poisson])
    section = across / np.abs(across), facing, poisson[recovery.materials[sites]]
    at_roots = _resized(resultants, 1 / notches.thickness)
    stress[..., sites] = _raised(at_roots, notches.gains, *section)
    return stress


def _resized(stress: Floats, times: Floats) -> Floats:
    """Of the same force and moment, in a wall that is so many times thinner."""
    bending = (stress[:, :, 2:] - stress[:, :, :1]) / 2 * np.array([[-1], [0], [1]])
    return times * (stress - bending) + times**2 * bending


def _raised(
    stress: Floats, gains: Floats, across: Floats, facing: Floats, poisson: Floats
) -> Floats:
    """`across` is a complex direction in the sites' frames."""
    zero, k = np.zeros(len(across)), np.arange(len(across))
    n, t = np.array([across.real, across.imag, zero]), np.array([-across.imag, across.real, zero])
    back, _, front = normal = np.einsum("ip,ijlp,jp->lp", n, stress, n)
    section = np.column_stack([(front + back) / 2, facing * (front - back) / 2])
    along_edge = np.einsum("pkc,pc->pk", gains, section)
    peak = along_edge[k, np.abs(along_edge).argmax(axis=1)]
    # It goes to the face whose stress is the nearest to it.
    level = np.where(np.abs(front - peak) < np.abs(back - peak), 2, 0)
    more = np.where(np.abs(peak) > np.abs(normal[level, k]), peak - normal[level, k], 0)
    # The wall beside the root keeps it from narrowing, and shear is raised half as much.
    shear = np.einsum("ip,ijlp,jp->lp", n, stress, t)[level, k]
    shear *= (np.abs(gains[..., 1]).max(axis=1) - 1).clip(min=0) / 2
    added = more * (n[:, None] * n + poisson * t[:, None] * t) + shear * (
        n[:, None] * t + t[:, None] * n
    )
    stress[:, :, level, k] += added
    return stress
