"""Fewer triangles for a wall's solid, by collapsing edges (Garland and Heckbert 1997).

A vertex moves onto a neighbour if, on both faces of the wall, that stays within the tolerance of
all the planes that it stands for. Each round collapses vertices of which no two are neighbours.
"""

import numpy as np
from scipy import sparse

from ..numerics.arrays import Bools, Floats, Ints, dot, norm, ranges, scatter, unit
from ..surface.mesh import Mesh

ROUNDS = 40
THINNEST = 0.02  # a new triangle's height, over its longest side


def decimated(triangles: Ints, surfaces: Floats, tolerance: float, most: int) -> Ints:
    """Triangles on some of the same nodes, until their solid has `most`, or none can go.

    `surfaces` (2, nodes, 3) are the wall's faces.
    """
    surfaces = surfaces - surfaces[0].mean(axis=0)
    points, random = surfaces.mean(axis=0), np.random.default_rng(0)
    places = np.pad(surfaces, ((0, 0), (0, 0), (0, 1)), constant_values=1).swapaxes(0, 1)
    quadrics = np.stack([_quadrics(Mesh(each, triangles)) for each in surfaces], axis=1)
    for _ in range(ROUNDS):
        mesh = Mesh(points, triangles)
        if 2 * (len(triangles) + len(mesh.boundary)) <= most:
            break
        moved, onto = _candidates(mesh, random)
        errors = np.einsum("ksi,ksij,ksj->ks", places[onto], quadrics[moved], places[onto])
        near = errors.max(axis=1) <= tolerance**2
        moved, onto = _apart(mesh, moved[near], onto[near], random)
        sound = _is_sound(mesh, moved, onto)
        moved, onto, target = moved[sound], onto[sound], np.arange(len(points))
        np.add.at(quadrics, onto, quadrics[moved])
        target[moved] = onto
        fewer = target[triangles]
        fewer = fewer[(fewer != np.roll(fewer, 1, axis=1)).all(axis=1)]
        sides = fewer * len(points) + np.roll(fewer, 1, axis=1)
        if len(np.unique(sides)) == sides.size:  # two collapses can make the same edge
            triangles = fewer
    return triangles


def _quadrics(face: Mesh) -> Floats:
    """(n, 4, 4): the squared distances from the planes of the faces, and of the struts' sides."""

    def of(normals: Floats, corners: Ints) -> Floats:
        planes = np.column_stack([normals, -dot(normals, face.vertices[corners[:, 0]])])
        squares = planes[:, :, None] * planes[:, None]
        return np.sum([scatter(each, squares, len(face.vertices)) for each in corners.T], axis=0)

    rim = face.boundary
    sides = np.cross(np.diff(face.vertices[rim], axis=1)[:, 0], face.normals[rim[:, 0]])
    return of(face.face_normals, face.triangles) + of(unit(sides), rim)


def _candidates(mesh: Mesh, random: np.random.Generator) -> tuple[Ints, Ints]:
    """A neighbour for each vertex, by chance a near one. On the rim it is one along the rim."""
    on_rim = np.isin(np.arange(len(mesh.vertices)), mesh.boundary)
    inner = np.vstack([mesh.edges, mesh.edges[:, ::-1]])
    pairs = np.vstack([inner[~on_rim[inner[:, 0]]], mesh.boundary, mesh.boundary[:, ::-1]])
    lengths = norm(np.diff(mesh.vertices[pairs], axis=1)[:, 0]) * random.random(len(pairs))
    pairs = pairs[np.argsort(-lengths)]
    onto = np.full(len(on_rim), -1)
    onto[pairs[:, 0]] = pairs[:, 1]
    return np.flatnonzero(onto >= 0), onto[onto >= 0]


def _apart(mesh: Mesh, moved: Ints, onto: Ints, random: np.random.Generator) -> tuple[Ints, Ints]:
    rank = np.zeros(len(mesh.vertices))
    rank[moved] = 1 + random.random(len(moved))
    beaten = np.where(np.less(*rank[mesh.edges].T), *mesh.edges.T)
    chosen = ~np.isin(moved, beaten)
    return moved[chosen], onto[chosen]


def _is_sound(mesh: Mesh, moved: Ints, onto: Ints) -> Bools:
    """Whether no triangle turns over or becomes a sliver, and no opening closes."""
    count, faces = len(mesh.vertices), np.repeat(np.arange(len(mesh.triangles)), 3)
    around = sparse.csr_matrix(
        (np.ones(len(faces)), (mesh.triangles.ravel(), faces)), (count, len(faces))
    )
    which, entry = ranges(around.indptr[moved], np.diff(around.indptr)[moved])
    face = around.indices[entry]
    corners = mesh.triangles[face]
    goes = (corners == onto[which, None]).any(axis=1)
    new = Mesh(mesh.vertices, np.where(corners == moved[which, None], onto[which, None], corners))
    upright = dot(new.area_vectors, mesh.face_normals[face])
    bad = ~goes & (
        (upright < 0.9 * new.areas) | (2 * upright < THINNEST * norm(new.sides).max(axis=1) ** 2)
    )
    linked = sparse.csr_matrix((np.ones(len(mesh.edges)), tuple(mesh.edges.T)), (count, count))
    linked += linked.T
    shared = np.ravel(linked[moved].multiply(linked[onto]).sum(axis=1))
    return (np.bincount(which, bad, len(moved)) == 0) & (
        shared == np.bincount(which, goes, len(moved))
    )
