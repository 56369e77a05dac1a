"""The nodes that give the shown sheet its thickness. Without the attributes, it stays a sheet."""

from bpy.types import NodeSocket

from ..blender.node_builder import Builder
from ..design import attributes

_ROUND_OFF = 5e-7  # of a coordinate, in single precision


def thicken(nodes: Builder, sheet: NodeSocket, front: NodeSocket, normal: NodeSocket) -> NodeSocket:
    """`front` is the sheet with what lies on it. Its vertices stay the first."""
    low, high = (nodes.attribute(name, "FLOAT") for name in attributes.WALL)

    def moved(geometry: NodeSocket, distance: NodeSocket, **only: NodeSocket) -> NodeSocket:
        inputs = {"Geometry": geometry, "Offset": nodes.vectors("MULTIPLY", normal, distance)}
        return nodes.node("GeometryNodeSetPosition", inputs | only).outputs["Geometry"]

    thin = nodes.math("SUBTRACT", 1.0, nodes.attribute(attributes.WALL[0], "FLOAT", "Exists"))
    back = nodes.node("GeometryNodeDeleteGeometry", {"Geometry": sheet, "Selection": thin})
    back = nodes.node("GeometryNodeFlipFaces", {"Mesh": moved(back.outputs["Geometry"], low)})
    faces = nodes.node("GeometryNodeInputMeshEdgeNeighbors").outputs["Face Count"]
    inputs = {
        "Mesh": back.outputs["Mesh"],
        "Selection": nodes.math("LESS_THAN", faces, 1.5),
        "Offset Scale": 0.0,  # it would take each edge's mean normal, and miss the front
    }
    rim = nodes.node("GeometryNodeExtrudeMesh", inputs, mode="EDGES").outputs
    raised = moved(rim["Mesh"], nodes.math("SUBTRACT", high, low), Selection=rim["Top"])
    flat = nodes.node("GeometryNodeSetShadeSmooth", {0: raised, 1: rim["Side"], 2: False})
    position = nodes.node("GeometryNodeInputPosition").outputs["Position"]
    inputs = {"Geometry": front, "Name": attributes.MIDDLE, "Value": position}
    store = nodes.node("GeometryNodeStoreNamedAttribute", inputs, data_type="FLOAT_VECTOR")
    front = store.outputs["Geometry"]
    join = nodes.node("GeometryNodeJoinGeometry")
    for piece in (flat.outputs[0], moved(front, high)):  # the last to be linked comes first
        nodes.connect(join, {"Geometry": piece})
    return join.outputs["Geometry"]


def welded(nodes: Builder, wall: NodeSocket) -> NodeSocket:
    """Its front and its rim joined into one closed solid, for the modifiers that follow."""
    box = nodes.node("GeometryNodeBoundBox", {"Geometry": wall}).outputs
    reach = nodes.vectors(
        "MAXIMUM", *(nodes.vectors("ABSOLUTE", box[end]) for end in ("Min", "Max"))
    )
    size = nodes.node("ShaderNodeVectorMath", {0: reach}, operation="LENGTH").outputs["Value"]
    inputs = {"Geometry": wall, "Distance": nodes.math("MULTIPLY", size, _ROUND_OFF)}
    return nodes.node("GeometryNodeMergeByDistance", inputs).outputs["Geometry"]
