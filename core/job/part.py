"""The mesh that a job is solved on, and the job's regions and arrays on it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, dot
from ..errors import InputError
from ..surface.cleanup import Cleaned, clean
from ..surface.limits import check_vertex_count
from ..surface.mesh import Mesh
from ..surface.refine import refine_to, subdivide
from .job import Job
from .kinds.base import WHOLE_PART
from .meshes import MeshSource, Shape
from .regions import Region, VertexList
from .schema import suggest

LONGEST_EDGE = 1 / 4  # of the spacing, after automatic refinement
SHAPE_EDGE = 1 / 8  # of the spacing, in a built-in shape


@dataclass(frozen=True, eq=False)
class Part:
    mesh: Mesh  # clean, oriented and refined, in metres
    warnings: tuple[str, ...]
    _regions: Mapping[str, Region]
    _cleaned: Cleaned
    _parents: list[Ints]

    @property
    def refined(self) -> bool:
        return bool(self._parents)

    def region(self, name: str) -> Ints:
        """The sorted vertices of a region, of which there is at least one."""
        members = self.members(name)
        if len(members) == 0:
            low, high = self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)
            spans = ", ".join(
                f"{a} {lo:g} to {hi:g}" for a, lo, hi in zip("xyz", low, high, strict=True)
            )
            raise InputError(
                f'The region "{name}" holds no vertex of the surface. Move it, enlarge it or add '
                f"vertices to it. In metres, the part spans {spans}."
            )
        return members

    def members(self, name: str) -> Ints:
        """The sorted vertices of a region, which may be empty."""
        if name == WHOLE_PART:
            return np.arange(len(self.mesh.vertices))
        if name not in self._regions:
            known = [*self._regions, WHOLE_PART]
            raise InputError(f'There is no region "{name}". {suggest(name, known)}.')
        region = self._regions[name]
        if not isinstance(region, VertexList):
            return region.select(self.mesh)
        target = self._cleaned.target
        if region.vertices.max(initial=0) >= len(target):
            raise InputError(
                f"regions.{name}.vertices: there is no vertex {region.vertices.max()}. "
                f"Use numbers from 0 to {len(target) - 1}."
            )
        inside = np.isin(np.arange(len(self._cleaned.source)), target[region.vertices])
        for ends in self._parents:
            inside = np.concatenate([inside, inside[ends].all(axis=1)])
        return np.flatnonzero(inside)

    def carry(self, array: Floats, key: str, directions: bool = False) -> Floats:
        """Interpolate one row a vertex of the input mesh; `directions` have no sign."""
        if len(array) != len(self._cleaned.target):
            raise InputError(
                f"{key} has {len(array)} rows, but the mesh has {len(self._cleaned.target)} "
                "vertices. Give one row a vertex, in the mesh's order."
            )
        values = np.asarray(array, dtype=float)[self._cleaned.source]
        for ends in self._parents:
            one, other = values[ends[:, 0]], values[ends[:, 1]]
            if directions:
                other = np.where(dot(one, other)[:, None] < 0, -other, other)
            values = np.concatenate([values, (one + other) / 2])
        return values


def prepare_part(job: Job, extra: int = 0) -> Part:
    """Load, clean and refine the job's mesh, then subdivide it `extra` times more."""
    source, spacing = job.mesh, job.stripes.spacing
    given = load_source(source, spacing)
    check_vertex_count(len(given.vertices))
    cleaned = clean(given)
    mesh = cleaned.mesh
    parents: list[Ints] = []
    if isinstance(source.refine, int):
        extra += source.refine
    elif spacing and job.stripes.level_set is None and not isinstance(source, Shape):
        mesh, parents = refine_to(mesh, LONGEST_EDGE * spacing)
    mesh, more = subdivide(mesh, extra)

    warnings = []
    if cleaned.repairs:
        warnings.append(f"The mesh was repaired ({'; '.join(cleaned.repairs)}).")
    if spacing and spacing > 2 * mesh.size:
        warnings.append(
            f"The spacing, {spacing:g} m, is far wider than the whole part, {mesh.size:.3g} m. "
            "Is a unit wrong?"
        )
    return Part(mesh, tuple(warnings), job.regions, cleaned, parents + more)


def load_source(source: MeshSource, spacing: float | None) -> Mesh:
    if not isinstance(source, Shape):
        return source.load()
    edge = source.edge or SHAPE_EDGE * (spacing or 0)
    if not edge and not getattr(source, "cells", None):
        raise InputError("mesh.edge: without stripes.spacing, a shape needs this length. Add it.")
    return source.build(edge)
