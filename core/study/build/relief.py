"""Limiting where ribs and waves may stand: not on seats, and not where the wall would
cross itself."""

from dataclasses import replace

import numpy as np

from ...fabrication.relief import Unfolder, ribs_cross
from ...job.job import Job
from ...numerics.arrays import Bools, Ints
from ...stripes.layout import Layout
from ...surface.depths import depths_in
from ...surface.mesh import Mesh
from ...surface.offset import offset_points
from ..part.part import Part
from ..part.walls import growth, wall_offset
from .seats import seat_depths

FADE = 0.5  # spacings, over which a wave rises beside a seat


def with_relief(layout: Layout, job: Job, part: Part, sites: Ints | None, slope: float) -> Layout:
    """`slope` is that of the level set."""
    shell, mesh = job.shell, part.mesh
    if job.plain:
        return replace(layout, fixed=np.ones_like(layout.fixed))
    if shell is None or shell.height is None:
        return layout
    depths = seat_depths(job, part, sites)
    # A finished design from a release that knew no seats stays exactly as it was saved.
    guarded = shell.has_relief and (shell.margin is not None or job.margin == "auto")
    if layout.waves:
        level = -growth(shell, mesh)
        if depths is not None:
            rise = np.clip(-depths / (FADE * (job.stripes.spacing or 4 / slope)), 0, 1)
            layout = replace(layout, calm=np.array([level, rise**2 * (3 - 2 * rise)]))
        if not guarded or part.laminate:
            return layout
        offset = wall_offset(shell, mesh, part.thickness, part.shift)
        middle = Mesh(offset_points(mesh, offset), mesh.triangles)
        return replace(layout, clean=Unfolder(middle, part.thickness, shell.height, level))
    if guarded and (crossed := crossing_ribs(job, part, shell.height)).any():
        reach = 4 * float(np.median(mesh.edge_lengths))
        inside = depths_in(mesh, np.unique(mesh.triangles[crossed]), reach)
        inside = np.where(inside > -reach, inside + reach / 20, -np.inf)
        depths = inside if depths is None else np.maximum(depths, inside)
    if depths is None:
        return layout
    least = np.where(layout.fixed > 0, 1.0, -np.inf)
    return layout.within(np.array([least, np.where(layout.fixed < 0, -1.0, -slope * depths)]))


def crossing_ribs(job: Job, part: Part, height: float) -> Bools:
    """(m,): the faces that have no room for ribs of this height."""
    assert job.shell is not None
    shell, mesh, half = replace(job.shell, height=height), part.mesh, part.thickness / 2
    offset = wall_offset(shell, mesh, part.thickness, part.shift)
    if shell.flipped:
        mesh, offset = mesh.flipped(), -offset
    return ribs_cross(mesh, offset - half, offset + half + height)
