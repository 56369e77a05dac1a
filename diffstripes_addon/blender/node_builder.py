"""Building a node tree in code."""

from typing import Any

from bpy.types import NodeSocket, NodeTree


class Builder:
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

    def attribute(self, name: str, data_type: str, output: str = "Attribute") -> NodeSocket:
        node = self.node("GeometryNodeInputNamedAttribute", {"Name": name}, data_type=data_type)
        return node.outputs[output]

    def math(self, operation: str, *operands: Any) -> NodeSocket:
        inputs = dict(enumerate(operands))
        return self.node("ShaderNodeMath", inputs, operation=operation).outputs["Value"]

    def vectors(self, operation: str, *operands: Any) -> NodeSocket:
        inputs = dict(enumerate(operands))
        return self.node("ShaderNodeVectorMath", inputs, operation=operation).outputs["Vector"]

    def switch(self, condition: NodeSocket, false: NodeSocket, true: NodeSocket) -> NodeSocket:
        """Between two geometries. Only the chosen one is made."""
        inputs = {"Switch": condition, "False": false, "True": true}
        return self.node("GeometryNodeSwitch", inputs, input_type="GEOMETRY").outputs["Output"]

    def sample(self, mesh: NodeSocket, field: NodeSocket, index: Any, kind: str) -> NodeSocket:
        inputs = {"Geometry": mesh, "Value": field, "Index": index}
        return self.node("GeometryNodeSampleIndex", inputs, data_type=kind).outputs["Value"]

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
