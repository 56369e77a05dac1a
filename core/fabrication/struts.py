"""The solid of openwork: with smooth sides, and no larger than a slicer opens at once."""

from dataclasses import replace

import numpy as np

from ..shell.wall.cut import cut_mesh
from ..stripes.outlines import Outlines
from ..surface.mesh import Mesh
from ..surface.refine.bisect import split_edges, with_means
from .decimation import decimated
from .precision import distinct_nodes
from .print_check import band_faults
from .solids import Wall, extrude

RIPPLE, MOST_MOVED = 0.35, 0.12  # in edges of the simulated mesh
MOST_TRIANGLES = 300_000  # of the solid: 15 MB as an STL
TOLERANCE = 0.1  # nozzles, by which a larger one may be simplified


def strut_solid(wall: Wall, nozzle: float) -> Mesh:
    cut, nodes = distinct_nodes(cut_mesh(wall.mesh, wall.level_set).opened(), wall.surfaces)
    triangles = cut.triangles
    if 2 * (len(triangles) + len(cut.crossed)) > MOST_TRIANGLES:
        triangles = decimated(triangles, nodes, TOLERANCE * nozzle, MOST_TRIANGLES)
    return extrude(triangles, *nodes)


def with_smooth_sides(wall: Wall, nozzle: float) -> Wall:
    """With twice the corners, on a spline. The wall stays as it is where that would make its file
    too large, or a strut narrower than the nozzle."""
    coarse, solid = wall.mesh, wall.level_set > 0
    crossed = np.not_equal(*solid[coarse.edges].T)
    if not crossed.any():
        return wall
    marked = np.zeros_like(crossed)
    marked[coarse.triangle_edges[crossed[coarse.triangle_edges].any(axis=1)]] = True
    mesh, ends = split_edges(coarse, marked)
    level_set = with_means(wall.level_set, [ends])
    cut = cut_mesh(mesh, level_set)
    if 2 * (cut.stiff.sum() + len(cut.crossed)) > MOST_TRIANGLES:
        return wall
    edge = float(np.median(coarse.edge_lengths[crossed]))
    smooth = Outlines.of_bands(mesh, level_set).smoothed(RIPPLE * edge, MOST_MOVED * edge)
    level_set = smooth.depths(mesh, level_set > 0, edge / 2, 2 * edge)
    if len(band_faults(mesh, level_set, nozzle, None).narrow):
        return wall
    astray = wall.astray
    if astray is not None:
        corners = np.isin(np.arange(len(solid)), coarse.triangles[astray])
        astray = (with_means(1.0 * corners, [ends]) == 1)[mesh.triangles].all(axis=1)
    surfaces = np.array([with_means(each, [ends]) for each in wall.surfaces])
    return replace(wall, mesh=mesh, level_set=level_set, surfaces=surfaces, astray=astray)
