"""Scaling a design to its real size."""

import bpy
import numpy as np
from bpy.types import Object, PropertyGroup

from ...core.errors import InputError
from ..blender.placement import Placement
from ..design import wording
from ..fields.field import in_use
from ..kinds import ITEM_LISTS, LOADS


def load_changes(design: PropertyGroup, factor: float) -> list[str]:
    """A sentence for each force and moment, on what scaling the part does to it."""
    changes = []
    for number, (kind, load) in enumerate(LOADS.rows(design), 1):
        for prop in kind.powers.keys() & {field.prop for field in in_use(kind.fields, load)}:
            size = float(np.linalg.norm(getattr(load, prop)))
            before, after = (
                wording.prefixed(size * f ** kind.powers[prop], kind.unit) for f in (1, factor)
            )
            changes.append(f"Load {number}: {before}{f' becomes {after}' * (before != after)}.")
    return changes


def resize(obj: Object, size: float, scale_loads: bool = True) -> list[str]:
    """Scale about the object's origin, so that the stripes and the strains stay as they are.

    Returns what that did to the loads.
    """
    placement, design = Placement.of(obj), obj.diffstripes
    extent = np.ptp(placement.world_mesh(obj.data).vertices, axis=0).max() / placement.metres
    if not extent:
        raise InputError(f'"{obj.name}" has no size. Give it a surface.')
    factor, origin = size / extent, np.array(obj.matrix_world.translation)
    changes = load_changes(design, factor) if scale_loads and abs(factor - 1) > 1e-3 else []
    obj.scale *= factor
    owners: list[tuple[PropertyGroup, dict[str, int]]] = [(design, {})]
    for group in ITEM_LISTS:  # a row may yet be switched to any kind of its list
        powers = {name: power for kind in group.kinds for name, power in kind.powers.items()}
        powers = powers if scale_loads or group is not LOADS else {}
        owners += [(row, powers) for row in getattr(design, group.name)]
    for owner, powers in owners:
        for prop in owner.bl_rna.properties:
            power = 1 if getattr(prop, "unit", "") == "LENGTH" else powers.get(prop.identifier)
            if power:
                pivot = origin if prop.identifier == "centre" else 0
                arm = np.array(getattr(owner, prop.identifier)) - pivot
                setattr(owner, prop.identifier, (pivot + factor**power * arm).tolist())
    bpy.context.view_layer.update()
    return changes
