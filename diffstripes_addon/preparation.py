"""Replacing a design's mesh by one that is fine enough for its stripes."""

import bpy
import numpy as np
from bpy.types import Object

from ..core.arrays import unit
from ..core.job.job import Job
from ..core.job.part import LONGEST_EDGE, prepare_part
from . import display, mesh_data, stored_phases
from .placement import Placement

_ROUNDING = 1.001  # single precision must not make a prepared mesh too coarse again


def is_due(obj: Object) -> bool:
    """Whether the mesh is to be prepared before solving. That never costs an optimised pattern."""
    design, placement = obj.diffstripes, Placement.of(obj)
    if not design.auto_refine or design.field == "LEVEL_SET":
        return False
    longest = placement.world_mesh(obj.data).edge_lengths.max(initial=0)
    coarse = longest > _ROUNDING * LONGEST_EDGE * design.spacing * placement.metres
    return bool(coarse) and stored_phases.read(obj, placement) is None


def prepare_mesh(obj: Object) -> bool:
    """Refine, keeping vertex groups and point attributes. False if the mesh is fine as it is."""
    design, placement, old = obj.diffstripes, Placement.of(obj), obj.data
    mesh, weights = placement.world_mesh(old), mesh_data.group_weights(obj)
    regions = {
        str(index): {"vertices": np.flatnonzero(weight >= mesh_data.MEMBER_WEIGHT)}
        for index, weight in enumerate(weights.values())
    }
    document = {
        "mesh": {"vertices": mesh.vertices, "triangles": mesh.triangles},
        "stripes": {"along": "x", "spacing": _ROUNDING**0.5 * design.spacing * placement.metres},
        "regions": regions,
    }
    part = prepare_part(Job.from_dict(document))
    if not part.refined:
        return False

    new = placement.local_mesh(f"{obj.name} prepared", part.mesh)
    for material in old.materials:
        new.materials.append(material)
    for name, data_type in mesh_data.point_attributes(old).items():
        values = mesh_data.read_attribute(old, name, data_type)
        if name == mesh_data.DIRECTION:
            mesh_data.write_attribute(new, name, unit(part.carry(values, name, directions=True)))
        elif name not in (mesh_data.PHASE, mesh_data.DISPLACEMENT):
            mesh_data.write_attribute(new, name, part.carry(values, name))

    design.original_mesh = design.original_mesh or old
    _replace_mesh(obj, new)
    for region, (name, weight) in zip(regions, weights.items(), strict=True):
        if np.isin(weight, (0, 1)).all():  # interpolating would spread an edge over its faces
            mesh_data.add_group(obj, name, part.members(region))
        else:
            painted = part.carry(weight, name)
            mesh_data.add_group(obj, name, np.flatnonzero(painted), painted)
    return True


def restore_mesh(obj: Object) -> None:
    design = obj.diffstripes
    _replace_mesh(obj, design.original_mesh)
    design.original_mesh = None
    if design.field == "STORED" and mesh_data.DIRECTION not in obj.data.attributes:
        design.field = "SMOOTHEST"
    if mesh_data.LEVEL_SET not in obj.data.attributes and (shown := display.find_modifier(obj)):
        obj.modifiers.remove(shown)


def _replace_mesh(obj: Object, mesh: bpy.types.Mesh) -> None:
    old, obj.data = obj.data, mesh
    if old.users == 0:
        bpy.data.meshes.remove(old)
    obj.diffstripes.property_unset("report")
