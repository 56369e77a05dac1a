"""Turning an object into a design and back, with defaults that suit its size."""

import math

import bpy
from bpy.types import Object

from ..core.errors import InputError
from . import display, mesh_data
from .placement import Placement
from .saved_data import FORMAT_VERSION

_STRIPES_ACROSS = 6
_THICKNESSES_IN_A_SPACING = 10
_SAG = 0.02  # of the size, under the default force


def find_object(session_uid: int) -> Object | None:
    """Undo moves objects in memory, so whatever outlasts an operator call holds this id instead."""
    return next((o for o in bpy.data.objects if o.session_uid == session_uid), None)


def make_design(obj: Object) -> None:
    placement = Placement.of(obj)
    mesh = placement.world_mesh(obj.data)
    size = math.sqrt(mesh.areas.sum())
    if not 0 < size < math.inf:
        raise InputError(f'"{obj.name}" has no faces with any area. Give it a surface.')
    design = obj.diffstripes
    design.format_version = FORMAT_VERSION
    spacing = _round(size / _STRIPES_ACROSS)
    design.spacing = spacing / placement.metres
    design.thickness = spacing / _THICKNESSES_IN_A_SPACING / placement.metres
    design.soft.preset, design.stiff.preset = "TPU 95A", "PLA"
    # The axis that lies best in the surface: one along its normal would give no direction.
    design.field = "XYZ"[(mesh.areas @ mesh.face_normals**2 / size**2).round(3).argmin()]


def remove_design(obj: Object) -> None:
    if modifier := display.find_modifier(obj):
        obj.modifiers.remove(modifier)
    own_mesh(obj)
    for name in mesh_data.point_attributes(obj.data):
        if name.startswith(mesh_data.PREFIX):
            mesh_data.remove_attribute(obj.data, name)
    obj.property_unset("diffstripes")


def own_mesh(obj: Object) -> None:
    """Results are attributes of the mesh, so it cannot be shared with another object."""
    if obj.data.users > 1 + obj.data.use_fake_user:
        obj.data = obj.data.copy()


def gentle_force(obj: Object) -> float:
    """Newtons that would visibly bend a soft, square cantilever of the part's area."""
    design, placement = obj.diffstripes, Placement.of(obj)
    size = math.sqrt(placement.world_mesh(obj.data).areas.sum())
    stiffness = design.soft.young_mpa * 1e6 * (design.thickness * placement.metres) ** 3 / 4
    return _round(_SAG * stiffness / size) if size else 1.0


def _round(value: float) -> float:
    return float(f"{value:.1g}")
