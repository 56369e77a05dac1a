"""Even triangles of a given size (Botsch and Kobbelt 2004): split, collapse, flip and relax.

Open edges, creases and the borders of regions stay edges of the mesh, and their corners stay put,
unless they are too sharp for a shell.
`regions` is (n, k): whether each vertex belongs to each region.
"""

import numpy as np

from ..arrays import Bools, Floats, dot, scatter
from .edge_edits import collapse_edges, flip_edges, guarded_vertices
from .mesh import Mesh
from .refine import refine_to
from .tangents import project
from .transfer import Locator, Transfer

LONGEST = 1.5  # times the wanted edge
_SHARPEST = np.radians(15)
_PASSES = 4
_STEEPEST = 0.35  # the least cosine between a vertex's normal and those of its faces


def even_vertex_count(mesh: Mesh, edge: float) -> float:
    """That of a mesh of equilateral triangles with the same area."""
    return mesh.areas.sum() / (np.sqrt(0.75) * edge**2)


def remesh(mesh: Mesh, edge: float, regions: Bools) -> tuple[Mesh, Bools]:
    """Takes a clean mesh. Where splitting alone gives a good one, its vertices are all kept."""
    given = mesh
    mesh, regions = _split(mesh, edge, regions)
    slivers = (mesh.corner_angles.min(axis=1) < _SHARPEST).mean()
    if slivers < 0.01 and len(mesh.vertices) < 2 * even_vertex_count(mesh, edge):
        return _split(_blunt(mesh), edge, regions)
    locate = Locator(given)
    for _ in range(_PASSES):
        mesh, regions = collapse_edges(flip_edges(mesh, regions), edge, regions)
        mesh = _relax(flip_edges(mesh, regions), regions, locate)
        mesh, regions = _split(flip_edges(mesh, regions), edge, regions)
    return _split(_blunt(mesh), edge, regions)


def _split(mesh: Mesh, edge: float, regions: Bools) -> tuple[Mesh, Bools]:
    mesh, parents = refine_to(mesh, LONGEST * edge)
    for ends in parents:
        regions = np.concatenate([regions, regions[ends].all(axis=1)])
    return mesh, regions


def _blunt(mesh: Mesh) -> Mesh:
    """Smooth out spikes and pleats. A wall about them would turn inside out, however thin."""
    count, ends = len(mesh.vertices), mesh.edges
    for _ in range(100):
        steep = dot(mesh.normals[mesh.triangles], mesh.face_normals[:, None]) < _STEEPEST
        if not steep.any():
            break
        pleated = np.isin(np.arange(count), mesh.triangles[steep.any(axis=1)])
        mean = (
            scatter(ends, mesh.vertices[ends[:, ::-1]], count) / np.bincount(ends.ravel())[:, None]
        )
        mesh = Mesh(mesh.vertices + 0.2 * pleated[:, None] * (mean - mesh.vertices), mesh.triangles)
    return mesh


def _relax(mesh: Mesh, regions: Bools, locate: Locator) -> Mesh:
    """Slide each free vertex over the given surface to the middle of its faces."""
    count, triangles = len(mesh.vertices), mesh.triangles
    moments = mesh.areas[:, None] * mesh.vertices[triangles].mean(axis=1)
    sums = scatter(triangles, np.repeat(moments[:, None], 3, axis=1), count)
    step = project(sums / (3 * mesh.vertex_areas[:, None]) - mesh.vertices, mesh.normals)
    wanted: Floats = Transfer(locate, mesh.vertices + step).values(locate.mesh.vertices)
    stays = guarded_vertices(mesh, regions)
    while True:
        moved = Mesh(np.where(stays[:, None], mesh.vertices, wanted), triangles)
        spoilt = dot(moved.face_normals, mesh.face_normals) < 0.8
        spoilt |= moved.areas < 0.2 * mesh.areas
        if stays[triangles[spoilt]].all():
            return moved
        stays[triangles[spoilt]] = True
