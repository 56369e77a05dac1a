"""Settings and loads that suit a part's size."""

import math
from typing import Any

import numpy as np
from bpy.types import Object

from ...core.amounts import significant
from ...core.errors import InputError
from ...core.surface.mesh import Mesh
from ...core.surface.sides import outward_signs
from ..blender.placement import Placement
from ..design.migrations import FORMAT_VERSION
from ..kinds.loads import LOADS
from ..mesh import solid_walls
from . import renamed_groups

# Stripes in the root of the area, and thicknesses in a spacing. A body has tight curves.
_SHEET, _BODY = (6, 10), (8, 25)
_RIBBED = 6, 5
_SAG = 0.03  # of the size, under the default force
_BODY_OVER_SHEET = 100  # roughly how much stiffer its curves make it


def set_defaults(obj: Object, mesh: Mesh, one_filament: bool = False) -> None:
    """Make the object a design that suits this surface."""
    placement = Placement.of(obj)
    size = math.sqrt(mesh.areas.sum())
    if not 0 < size < math.inf:
        raise InputError(f'"{obj.name}" has no faces with any area. Give it a surface.')
    design = obj.diffstripes
    design.format_version = FORMAT_VERSION
    renamed_groups.follow(obj)
    stripes, thicknesses = _SHEET if _is_sheet(mesh) else _BODY
    if one_filament:
        design.construction, (stripes, thicknesses) = "RIBBED", _RIBBED
        design.side = "BACK" if ribs_inside(mesh) else "FRONT"
    design.has_seats, design.sag = True, significant(size / 50, 1) / placement.metres
    spacing = significant(size / stripes, 1)
    design.spacing = spacing / placement.metres
    design.thickness = spacing / thicknesses / placement.metres
    design.height = design.narrowest = design.thickness
    design.rim, design.largest_opening = 0.3 * design.spacing, design.spacing
    design.iterations, design.load_steps = 30, 5  # a first answer within minutes
    design.soft.preset, design.stiff.preset = "TPU 95A", "PLA"
    # The axis that lies best in the surface: one along its normal would give no direction.
    design.field = "XYZ"[(mesh.areas @ mesh.face_normals**2 / size**2).round(3).argmin()]


def gentle_loads(obj: Object) -> dict[str, Any]:
    """Values for a new load, which would visibly bend a square cantilever of equal area."""
    design, placement = obj.diffstripes, Placement.of(obj)
    mesh = placement.world_mesh(obj.data)
    if design.wall == "SOLID" and not design.from_solid:
        mesh = (solid_walls.measure(mesh) or (mesh, 0.0))[0]
    size = math.sqrt(mesh.areas.sum()) or 1.0
    young = 1e6 * math.sqrt(design.soft.young_mpa * design.stiff.young_mpa)
    stiffness = young * (design.thickness * placement.metres) ** 3 / 4
    force = _SAG * stiffness / size * (1 if _is_sheet(mesh) else _BODY_OVER_SHEET)
    # Of every kind, since the row may be switched to another.
    return {prop: value for each in LOADS.kinds for prop, value in each.gentle(force, size).items()}


def ribs_inside(mesh: Mesh) -> bool:
    """Whether the back is the inside of a bent sheet. Its outside is what lies against a wall."""
    return _is_sheet(mesh) and bool(outward_signs(mesh).mean() > 0) and _is_bent(mesh)


def _is_bent(mesh: Mesh) -> bool:
    return bool(np.linalg.norm(mesh.area_vectors.sum(axis=0)) < 0.95 * mesh.areas.sum())


def _is_sheet(mesh: Mesh) -> bool:
    return bool(np.linalg.norm(mesh.area_vectors.sum(axis=0)) > mesh.areas.sum() / 2)
