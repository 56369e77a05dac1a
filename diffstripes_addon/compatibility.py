"""Differences between Blender versions."""

from typing import Any

import bpy
from bpy.types import Material, Modifier


def modifier_input(modifier: Modifier, name: str) -> tuple[Any, str]:
    """The owner and the property path of a Geometry Nodes input, as `layout.prop` takes them."""
    identifier = modifier.node_group.interface.items_tree[name].identifier
    if hasattr(modifier, "properties"):  # 5.2
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def use_nodes(material: Material) -> None:
    if bpy.app.version < (5, 0):  # later materials always have nodes
        material.use_nodes = True
