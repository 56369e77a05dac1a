"""A Blender mesh as arrays: its geometry, point attributes and vertex groups."""

import hashlib

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ..core.arrays import Floats, Ints
from ..core.errors import InputError

# Point attributes. Vectors are in the object's own space, so that they turn with it.
PREFIX = "diffstripes_"
DIRECTION = PREFIX + "direction"
PHASE = PREFIX + "phase"
LEVEL_SET = PREFIX + "level_set"
DISPLACEMENT = PREFIX + "displacement"
TARGET = PREFIX + "target"

MEMBER_WEIGHT = 0.5  # the least weight of a vertex that belongs to a region
_LAYOUTS = {"FLOAT": ("value", ()), "FLOAT_VECTOR": ("vector", (3,))}


def vertices(mesh: Mesh) -> Floats:
    flat = np.empty(3 * len(mesh.vertices), np.float32)
    mesh.vertices.foreach_get("co", flat)
    return flat.reshape(-1, 3).astype(float)


def triangles(mesh: Mesh) -> Ints:
    mesh.calc_loop_triangles()
    flat = np.empty(3 * len(mesh.loop_triangles), np.int32)
    mesh.loop_triangles.foreach_get("vertices", flat)
    return flat.reshape(-1, 3)


def digest(*arrays: Floats) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]


def geometry_digest(mesh: Mesh) -> str:
    return digest(vertices(mesh), triangles(mesh))


def new_mesh(name: str, points: Floats, faces: Ints) -> Mesh:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(points.tolist(), [], faces.tolist())
    return mesh


def point_attributes(mesh: Mesh) -> dict[str, str]:
    """The type of each attribute that holds a number or a vector a vertex."""
    return {
        attribute.name: attribute.data_type
        for attribute in mesh.attributes
        if attribute.domain == "POINT"
        and attribute.data_type in _LAYOUTS
        and not (attribute.is_internal or attribute.is_required)
    }


def read_attribute(mesh: Mesh, name: str, data_type: str) -> Floats:
    field, tail = _LAYOUTS[data_type]
    if point_attributes(mesh).get(name) != data_type:
        raise InputError(
            f'The mesh has no {field} attribute "{name}" on its vertices. '
            "Add one, or change the setting that asks for it."
        )
    values = np.empty((len(mesh.vertices), *tail), np.float32)
    mesh.attributes[name].data.foreach_get(field, values.ravel())
    return values.astype(float)


def write_attribute(mesh: Mesh, name: str, values: Floats) -> None:
    data_type = "FLOAT" if values.ndim == 1 else "FLOAT_VECTOR"
    if point_attributes(mesh).get(name) != data_type:
        remove_attribute(mesh, name)
        mesh.attributes.new(name, data_type, "POINT")
    mesh.attributes[name].data.foreach_set(_LAYOUTS[data_type][0], values.astype("f4").ravel())


def remove_attribute(mesh: Mesh, name: str) -> None:
    if name in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[name])


def group_weights(obj: Object) -> dict[str, Floats]:
    """One weight a vertex for each vertex group; zero outside the group."""
    weights = np.zeros((len(obj.vertex_groups), len(obj.data.vertices)))
    for vertex in obj.data.vertices if len(weights) else ():
        for entry in vertex.groups:
            if entry.group < len(weights):
                weights[entry.group, vertex.index] = entry.weight
    return {group.name: weights[group.index] for group in obj.vertex_groups}


def add_group(obj: Object, name: str, members: Ints, weights: Floats | None = None) -> str:
    """Returns the group's name, which Blender may have shortened."""
    group = obj.vertex_groups.new(name=name)
    if weights is None:
        group.add(members.tolist(), 1.0, "REPLACE")
    else:
        for member in members.tolist():
            group.add([member], weights[member], "REPLACE")
    return group.name
