"""A design whose mesh is a thin solid: measuring it, and finding its mid-surface."""

from typing import Any

from bpy.types import Object

from ...core.job.job import Job
from ...core.study.part.for_editor import is_solid
from ...core.study.part.walls import SOLID_EDGE
from ...core.surface.mesh import Mesh
from ...core.surface.solids.recognise import may_be_solid, plain_wall
from .. import offload
from ..blender import mesh_data
from ..blender.placement import Placement
from ..design import stored_phases

MEASURING = "Measuring the wall"
_last_surface: list[Any] = []  # a stroke of the brush cannot wait for the worker to say it again


def measure(mesh: Mesh) -> tuple[Mesh, float] | None:
    """One skin and the usual thickness, if the mesh is plainly a thin solid."""
    if not (len(mesh.triangles) and may_be_solid(mesh)) and len(mesh.boundary):
        return None
    return offload.compute(MEASURING, plain_wall, mesh)


def solid_job(obj: Object, edge: float) -> Job | None:
    """One that gives the mid-surface, if the solver would take the mesh for a solid."""
    design, placement = obj.diffstripes, Placement.of(obj)
    if design.wall == "SURFACE" or design.from_solid:
        return None
    mesh_data.check_finite(mesh_data.vertices(obj.data))
    mesh = placement.world_mesh(obj.data)
    if design.wall == "AUTO" and not may_be_solid(mesh) and len(mesh.boundary):
        return None
    phase = stored_phases.read(obj, placement)
    # Stored stripes keep a closed mesh from being taken for a solid, and no open one is.
    asked = [mesh, design.wall, design.thickness, edge, phase is None and not len(mesh.boundary)]
    if asked == _last_surface:
        return None
    plain = {"young": 1, "poisson": 0}
    document: dict[str, Any] = {
        "mesh": {"vertices": mesh.vertices, "triangles": mesh.triangles, "wall": design.wall},
        "shell": {"thickness": design.thickness * placement.metres, "soft": plain, "stiff": plain},
        "stripes": {"along": "x", "spacing": edge / SOLID_EDGE},
    }
    document["mesh"]["refine"] = 0
    document["stripes"]["phase"] = phase
    job = Job.from_dict(document)
    if offload.compute(MEASURING, is_solid, job):
        return job
    _last_surface[:] = asked
    return None


def skin_gap(obj: Object, placement: Placement) -> float:
    """How far a solid's skins may be from its mid-surface, in metres."""
    return 0.6 * obj.diffstripes.thickness * placement.metres
