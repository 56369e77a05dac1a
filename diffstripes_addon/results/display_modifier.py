"""The modifier and the materials that show a design. They work without the extension too."""

from typing import Any

import bpy
from bpy.types import Material, NodeTree, Object

from ..blender import versions
from ..blender.materials import coloured
from ..design import attributes, identity
from . import geometry_nodes

_VERSION = 5
_ROUGHNESS = 0.7
SOFT_COLOUR = (0.86, 0.82, 0.72, 1.0)
SKIN_COLOUR = (0.16, 0.32, 0.6, 1.0)
STIFF_COLOUR = (0.03, 0.14, 0.45, 1.0)


def ensure_modifier(obj: Object) -> None:
    """One of an earlier release gets today's nodes, whose inputs begin with the same ones."""
    if (modifier := identity.find_modifier(obj)) is None:
        modifier = obj.modifiers.new("DiffStripes", "NODES")
        modifier.node_group = node_group()
        modifier.show_in_editmode = False  # select vertices on the mesh at rest
    elif modifier.node_group[identity.GROUP_KEY] < _VERSION:
        modifier.node_group = node_group()


def get_input(obj: Object, name: str) -> Any:
    modifier = identity.find_modifier(obj)
    if modifier is None:
        return None
    owner, path = versions.modifier_input(modifier, name)
    return owner.path_resolve(path)


def set_input(obj: Object, name: str, value: Any) -> None:
    if modifier := identity.find_modifier(obj):
        versions.set_modifier_input(modifier, name, value)
        obj.update_tag()


def show_skin(obj: Object, ribbed: bool) -> None:
    """A skin of the ribs' own material is a paler shade of them. A material of the user's stays."""
    now, other = get_input(obj, geometry_nodes.SOFT), "Soft" if ribbed else "Skin"
    if now is not None and now.name == f"DiffStripes {other}":
        name, colour = ("Skin", SKIN_COLOUR) if ribbed else ("Soft", SOFT_COLOUR)
        set_input(obj, geometry_nodes.SOFT, coloured(f"DiffStripes {name}", colour, _ROUGHNESS))


def show_at_rest(obj: Object) -> None:
    """Blender's own tools draw and paint on the mesh as it is without the modifier."""
    set_input(obj, geometry_nodes.FACTOR, 0.0)


def show_loaded(obj: Object) -> None:
    """For a new run: at its true size, and not at rest. Any other share of the load stays."""
    if get_input(obj, geometry_nodes.MAGNIFY) != 1:  # setting it runs the modifier
        set_input(obj, geometry_nodes.MAGNIFY, 1.0)
    if get_input(obj, geometry_nodes.FACTOR) == 0:
        set_input(obj, geometry_nodes.FACTOR, 1.0)


def node_group() -> NodeTree:
    for group in bpy.data.node_groups:
        if group.get(identity.GROUP_KEY) == _VERSION and group.library is None:
            return group
    soft = coloured("DiffStripes Soft", SOFT_COLOUR, _ROUGHNESS)
    stiff = coloured("DiffStripes Stiff", STIFF_COLOUR, _ROUGHNESS)
    group = geometry_nodes.build_display_group("DiffStripes", soft, stiff, _map_material())
    group[identity.GROUP_KEY] = _VERSION
    return group


def _map_material() -> Material:
    material = coloured("DiffStripes Colour Map", (0.8, 0.8, 0.8, 1.0), _ROUGHNESS)
    tree = material.node_tree
    for node in list(tree.nodes):
        if node.type == "BSDF_PRINCIPLED" and not node.inputs["Base Color"].is_linked:
            source = tree.nodes.new("ShaderNodeAttribute")
            source.attribute_name, source.location = attributes.COLOUR, (-300, 300)
            tree.links.new(source.outputs["Color"], node.inputs["Base Color"])
    return material
