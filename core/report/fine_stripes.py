"""Stripes that are finer than the mesh, drawn from their phases instead of the level set."""

from dataclasses import dataclass, replace

import numpy as np

from ..job.settings import Stripes
from ..numerics.arrays import Bools, Floats, dot
from ..stripes.fine import FineStripes
from ..stripes.layout import Pattern
from ..stripes.level_set import level_set
from ..study.part.part import stripes_across
from ..study.part.sizes import check_stripe_count
from ..study.result import Result
from ..surface.mesh import Mesh
from ..surface.refine.bisect import with_means
from .raster import Fragments


def with_bands_drawn(stripes: Stripes, design: Result) -> Result:
    """A laminate's result on a mesh that shows its forks. Any other stays as it is."""
    if design.model == "stripes" or stripes.spacing is None:
        return design
    mesh = Mesh(design.vertices, design.triangles)
    check_stripe_count(stripes_across(mesh, stripes.spacing))
    shares = design.shares if len(design.shares) else stripes.stiff_share
    pattern = Pattern(design.along, design.phase, design.level_set, shares)
    fine = FineStripes(mesh, pattern, stripes.spacing, True)
    waves, parents = fine.drawn, list(fine.drawn.parents)

    def extended(values: Floats) -> Floats:
        return with_means(values.swapaxes(0, 1), parents).swapaxes(0, 1) if len(values) else values

    shares, kept = fine.shares(waves), np.trunc(with_means(np.trunc(design.level_set), parents))
    return replace(
        design,
        vertices=waves.mesh.vertices,
        triangles=waves.mesh.triangles,
        along=waves.along,
        phase=waves.phase,
        shares=shares,
        level_set=np.where(kept, kept, level_set(waves.phase, shares)[0].clip(-0.99, 0.99)),
        offset=np.zeros(0),
        displacement=extended(design.displacement),
        buckling_mode=extended(design.buckling_mode),
    )


@dataclass(frozen=True, eq=False)
class PixelStripes:
    mesh: Mesh
    design: Result
    spacing: float
    shares: Floats  # (n,)
    faces: Bools  # (m,) those that are wide enough to hide a band

    @classmethod
    def of(cls, stripes: Stripes, design: Result, mesh: Mesh) -> "PixelStripes | None":
        if not design.phase.any() or stripes.spacing is None or len(design.offset):
            return None
        given = design.shares if len(design.shares) else stripes.stiff_share
        shares = np.broadcast_to(given, design.phase.shape)
        bands = stripes.spacing * np.minimum(shares, 1 - shares)[mesh.triangles].mean(axis=1)
        kept = (np.abs(design.level_set) == 1)[mesh.triangles].all(axis=1)  # by a constraint
        wide = mesh.edge_lengths[mesh.triangle_edges].max(axis=1) > bands
        faces = (wide | (design.model != "stripes")) & ~kept
        return cls(mesh, design, stripes.spacing, shares, faces) if faces.any() else None

    def at(self, fragments: Fragments) -> Floats:
        """The level set of each pixel: a blend of its three corners' waves, carried to it."""
        mesh, corners = self.mesh, fragments.corners
        gradients = 2 * np.pi / self.spacing * np.cross(mesh.normals, self.design.along)
        points = np.stack([fragments.interpolate(axis) for axis in mesh.vertices.T], axis=1)
        wave = np.zeros(len(points), dtype=complex)
        for corner, weight in zip(corners.T, fragments.weights.T, strict=True):
            rise = dot(gradients[corner], points - mesh.vertices[corner])
            sign = np.where(dot(gradients[corner], gradients[corners[:, 0]]) < 0, -1, 1)
            wave += weight * np.exp(1j * sign * (self.design.phase[corner] + rise))
        fine = level_set(np.angle(wave), fragments.interpolate(self.shares))[0]
        coarse = fragments.interpolate(self.design.level_set)
        return np.where(self.faces[fragments.faces], fine, coarse)
