"""Brushes on a field of unit tangents (n, 3). Each gives the angles (n,) to turn them by."""

import numpy as np

from ..numerics.arrays import Floats, dot, norm, scatter
from ..surface.mesh import Mesh, connected_labels
from ..surface.tangents import against_edges
from ..surface.topology import submesh

_SMOOTHING_PASSES = 8


def falloff(mesh: Mesh, face: int, centre: Floats, radius: float, view: Floats) -> Floats:
    """(n,): 1 about a point of `face`, fading to 0 at `radius`.

    It reaches only what is joined to that face and shows the same side along `view`, so neither
    the far side nor a layer behind.
    """
    reach = norm(mesh.vertices - centre) / radius
    chosen = (reach < 1)[mesh.triangles].any(axis=1)
    chosen[face] = True
    (near, source), face = submesh(mesh, chosen), int(chosen[:face].sum())
    inside = (reach[source] < 1) & ((near.normals @ view) * (near.face_normals[face] @ view) > 0)
    joined = inside.copy()
    joined[near.triangles[face]] = True
    labels = connected_labels(near.edges[joined[near.edges].all(axis=1)], len(inside))
    source = source[inside & (labels == labels[near.triangles[face, 0]])]
    weights, rim = np.zeros(len(reach)), np.minimum(1.5 * (1 - reach[source]), 1)
    weights[source] = rim**2 * (3 - 2 * rim)
    return weights


def comb(mesh: Mesh, along: Floats, weights: Floats, stroke: Floats) -> Floats:
    """Turn by the share `weights` of the way to the direction of `stroke`."""
    doubled = (along @ stroke + 1j * dot(along, np.cross(stroke, mesh.normals))) ** 2
    # Across the stroke, left and right are equally near: all go the way that most do.
    common = np.angle(weights @ doubled)
    return weights * (doubled != 0) * (common + np.angle(doubled * np.exp(-1j * common))) / 2


def smooth(mesh: Mesh, along: Floats, weights: Floats) -> Floats:
    """Turn towards the mean of the neighbours."""
    touched = (weights[mesh.edges] > 0).any(axis=1)
    ends, doubled = mesh.edges[touched], against_edges(mesh, along)[touched] ** 2
    turns = np.zeros(len(along))
    for _ in range(_SMOOTHING_PASSES):
        turned = doubled * np.exp(2j * turns[ends])
        seen = turned[:, ::-1] * turned.conj()
        real, imaginary = scatter(ends, np.stack([seen.real, seen.imag], axis=-1), len(along)).T
        turns += 0.4 * weights * np.arctan2(imaginary, real)
    return turns
