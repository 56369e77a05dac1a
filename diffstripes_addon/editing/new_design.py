"""Make Design and Remove Design."""

import bpy
from bpy.types import Object

from ...core.surface.mesh import Mesh
from ..blender import mesh_data, objects
from ..blender.placement import Placement
from ..design import attributes, identity, print_shape
from ..mesh import baking, solid_walls, solidify_modifier
from ..properties import defaults
from ..results import fine_bands


def make_design(obj: Object, one_filament: bool = False) -> None:
    mesh_data.check_finite(mesh_data.vertices(obj.data))
    mesh = _sheet_or_solid(obj)
    skin, thickness = solid_walls.measure(mesh) or (mesh, 0.0)
    defaults.set_defaults(obj, skin, one_filament)
    design = obj.diffstripes
    if thickness:
        design.wall, design.thickness = "SOLID", thickness / Placement.of(obj).metres
    solidify_modifier.follow(obj)
    design.height = design.narrowest = design.thickness


def _sheet_or_solid(obj: Object) -> Mesh:
    """As it is seen, but beneath a Solidify modifier."""
    baked = baking.baked_copy(obj, without=solidify_modifier.modifier_of(obj))[0]
    try:
        return Placement.of(obj).world_mesh(baked)
    finally:
        bpy.data.meshes.remove(baked)


def remove_design(obj: Object) -> None:
    objects.own_mesh(obj)
    fine_bands.forget(obj)
    if modifier := identity.find_modifier(obj):
        obj.modifiers.remove(modifier)
    mesh_data.remove_attributes(obj.data, attributes.PREFIX, attributes.HIDDEN)
    obj.data.pop(attributes.WALL_STATE, None)
    print_shape.keep(obj, None)
    obj.property_unset("diffstripes")
