"""The Geometry Nodes group that deforms a design and cuts it along its interfaces."""

from typing import Any

import bpy
from bpy.types import Material, NodeSocket, NodeTree

from . import mesh_data

FACTOR, SOFT, STIFF = "Deformation", "Soft", "Stiff"  # the group's inputs


class _Builder:
    """Finds sockets by name, since their order differs between Blender versions."""

    def __init__(self, tree: NodeTree) -> None:
        self.tree = tree

    def node(self, idname: str, inputs: dict[Any, Any] | None = None, **settings: Any) -> Any:
        node = self.tree.nodes.new(idname)
        for name, value in settings.items():
            setattr(node, name, value)
        return self.connect(node, inputs or {})

    def connect(self, node: Any, inputs: dict[Any, Any]) -> Any:
        for name, value in inputs.items():
            if isinstance(value, NodeSocket):
                self.tree.links.new(value, node.inputs[name])
            else:
                node.inputs[name].default_value = value
        return node

    def attribute(self, name: str, data_type: str) -> NodeSocket:
        node = self.node("GeometryNodeInputNamedAttribute", {"Name": name}, data_type=data_type)
        return node.outputs["Attribute"]

    def math(self, operation: str, *operands: Any) -> NodeSocket:
        inputs = dict(enumerate(operands))
        return self.node("ShaderNodeMath", inputs, operation=operation).outputs["Value"]

    def vectors(self, operation: str, *operands: Any) -> NodeSocket:
        inputs = dict(enumerate(operands))
        return self.node("ShaderNodeVectorMath", inputs, operation=operation).outputs["Vector"]

    def capture(self, geometry: NodeSocket, **fields: NodeSocket) -> Any:
        node = self.node("GeometryNodeCaptureAttribute", {"Geometry": geometry}, domain="POINT")
        for name, field in fields.items():
            node.capture_items.new("VECTOR" if field.type == "VECTOR" else "FLOAT", name)
        return self.connect(node, fields).outputs

    def arrange(self) -> None:
        """Columns by distance from the output."""
        depths = dict.fromkeys(self.tree.nodes, 0)
        for link in reversed(self.tree.links):
            depths[link.from_node] = max(depths[link.from_node], depths[link.to_node] + 1)
        placed: list[int] = []
        for node, depth in depths.items():
            node.location = (-200 * depth, -220 * placed.count(depth))
            placed.append(depth)


def _cut(nodes: _Builder, geometry: NodeSocket) -> tuple[NodeSocket, NodeSocket]:
    """Give each corner of a face a quad of its own, with the new vertices on the interface.

    Subdividing averages attributes over the corners that a new vertex lies between. So it yields
    the sums of position and level set over the stiff corners, and over the soft ones; the vertex
    goes where the level set is zero between the two. Also returns what is 1 at stiff corners.
    """
    level = nodes.attribute(mesh_data.LEVEL_SET, "FLOAT")
    position = nodes.node("GeometryNodeInputPosition").outputs["Position"]
    stiff = nodes.math("GREATER_THAN", level, 0.0)
    soft = nodes.math("SUBTRACT", 1.0, stiff)
    sums = nodes.capture(
        geometry,
        stiff=stiff,
        soft=soft,
        above=nodes.math("MAXIMUM", level, 0.0),
        below=nodes.math("MULTIPLY", nodes.math("ABSOLUTE", level), soft),
        stiff_point=nodes.vectors("MULTIPLY", position, stiff),
        soft_point=nodes.vectors("MULTIPLY", position, soft),
    )
    quads = nodes.node("GeometryNodeSubdivideMesh", {"Mesh": sums["Geometry"], "Level": 1})
    point = nodes.vectors(
        "MULTIPLY_ADD",
        sums["stiff_point"],
        sums["below"],
        nodes.vectors("MULTIPLY", sums["soft_point"], sums["above"]),
    )
    weight = nodes.math(
        "MULTIPLY_ADD",
        sums["stiff"],
        sums["below"],
        nodes.math("MULTIPLY", sums["soft"], sums["above"]),
    )
    inputs = {
        "Geometry": quads.outputs["Mesh"],
        "Selection": nodes.math(
            "GREATER_THAN", nodes.math("MINIMUM", sums["stiff"], sums["soft"]), 1e-3
        ),
        "Position": nodes.vectors("DIVIDE", point, weight),
    }
    return nodes.node("GeometryNodeSetPosition", inputs).outputs["Geometry"], sums["stiff"]


def build_display_group(name: str, soft: Material, stiff: Material) -> NodeTree:
    tree = bpy.data.node_groups.new(name, "GeometryNodeTree")
    tree.is_modifier = True
    socket = tree.interface.new_socket
    socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    socket("Geometry", socket_type="NodeSocketGeometry")
    tip = "How much of the simulated movement to show: 0 is at rest, 1 is under the loads"
    socket(FACTOR, description=tip, socket_type="NodeSocketFloat").default_value = 1.0
    for role, material in ((SOFT, soft), (STIFF, stiff)):
        tip = f"How the {role.lower()} bands look"
        socket(role, description=tip, socket_type="NodeSocketMaterial").default_value = material

    nodes = _Builder(tree)
    given = nodes.node("NodeGroupInput").outputs
    displacement = nodes.attribute(mesh_data.DISPLACEMENT, "FLOAT_VECTOR")
    offset = nodes.vectors("MULTIPLY", displacement, given[FACTOR])
    moved = nodes.node("GeometryNodeSetPosition", {"Geometry": given["Geometry"], "Offset": offset})
    geometry, stiff_corner = _cut(nodes, moved.outputs["Geometry"])
    on_faces = nodes.node(
        "GeometryNodeFieldOnDomain", {"Value": stiff_corner}, domain="FACE", data_type="FLOAT"
    )
    is_stiff = nodes.math("GREATER_THAN", on_faces.outputs["Value"], 0.5)
    for role, faces in ((SOFT, {}), (STIFF, {"Selection": is_stiff})):
        inputs = {"Geometry": geometry, "Material": given[role], **faces}
        geometry = nodes.node("GeometryNodeSetMaterial", inputs).outputs["Geometry"]
    nodes.node("NodeGroupOutput", {"Geometry": geometry})
    nodes.arrange()
    return tree
