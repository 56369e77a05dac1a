"""A design's mesh as the viewport has it, in any mode."""

import bmesh
import bpy
import numpy as np
from bpy.types import Object

from ...core.numerics.arrays import Floats, Ints
from ...core.surface.mesh import Mesh
from ..blender import mesh_data
from ..blender.placement import Placement, in_world, same_mesh
from ..design import attributes, identity, movement
from . import baking


def shown_points(obj: Object) -> Floats:
    """The object's vertices where the viewport has them. The modifier keeps them first."""
    points, modifier = mesh_data.vertices(obj.data), identity.find_modifier(obj)
    if modifier and modifier.show_viewport and not baking.modifiers_of(obj):
        if attributes.OPEN in obj.data.attributes:
            return in_world(obj, movement.moved_points(obj, modifier))
        data = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
        walled = attributes.WALL[0] in obj.data.attributes and obj.modifiers[-1] == modifier
        shown = mesh_data.find_attribute(data, attributes.MIDDLE) if walled else None
        shown = mesh_data.vertices(data) if shown is None else shown
        points = shown[: len(points)] if len(shown) >= len(points) else points
    return in_world(obj, points)


class ViewportMesh:
    """`rest` and `shown` are in the world, in the scene's units. Reading changes nothing."""

    def __init__(self, obj: Object) -> None:
        self.placement = Placement.of(obj, update=False)
        if obj.data.is_editmode:
            points, triangles, self.weights = _from_edit_mode(obj)
        else:
            points, triangles = mesh_data.vertices(obj.data), mesh_data.triangles(obj.data)
            self.weights = mesh_data.group_weights(obj)
        mesh_data.check_finite(points)
        triangles = triangles[:, :: -1 if self.placement.mirrored else 1]
        self.in_metres = same_mesh(
            self.placement.to_world(points) + self.placement.origin, triangles
        )
        self.rest = same_mesh(in_world(obj, points), triangles)
        self.shown = self.rest if obj.data.is_editmode else Mesh(shown_points(obj), triangles)
        self.extent = np.ptp(self.rest.vertices, axis=0) if len(points) else np.zeros(3)

    def members(self, group: str) -> Ints:
        if not group:
            return np.arange(len(self.rest.vertices))
        return mesh_data.members(self.weights.get(group))


def _from_edit_mode(obj: Object) -> tuple[Floats, Ints, dict[str, Floats]]:
    mesh = bmesh.from_edit_mesh(obj.data)
    mesh.verts.index_update()
    points = np.array([vertex.co[:] for vertex in mesh.verts]).reshape(-1, 3)
    corners = [loop.vert.index for loops in mesh.calc_loop_triangles() for loop in loops]
    layer = mesh.verts.layers.deform.active
    entries = ((v.index, v[layer].items()) for v in mesh.verts) if layer else ()
    named = mesh_data.weights_by_name(obj, len(points), entries)
    return points, np.array(corners, int).reshape(-1, 3), named
