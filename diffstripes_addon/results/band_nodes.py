"""The nodes that hang a laminate's bands on its moved mesh: see `fine_bands`."""

from typing import Any

from bpy.types import NodeSocket

from ..blender.node_builder import Builder
from ..design import attributes

_CARRIED = {
    attributes.COLOUR: "FLOAT_COLOR",
    attributes.STIFF_COLOUR: "FLOAT_COLOR",
    attributes.HEIGHT: "FLOAT",
} | dict.fromkeys(attributes.WALL, "FLOAT")


def hung(nodes: Builder, holder: NodeSocket, sheet: NodeSocket, normal: NodeSocket) -> Any:
    """The sockets "Geometry" and "normal". The holder's positions are its vertices' weights."""
    bands = nodes.node("GeometryNodeObjectInfo", {"Object": holder}).outputs["Geometry"]
    position = nodes.node("GeometryNodeInputPosition").outputs["Position"]
    corners, weights = (
        nodes.node("ShaderNodeSeparateXYZ", {0: each}).outputs
        for each in (nodes.attribute(attributes.BAND_CORNERS, "FLOAT_VECTOR"), position)
    )

    def mixed(field: NodeSocket) -> NodeSocket:
        total: Any = (0, 0, 0)
        for corner, weight in zip(corners, weights, strict=True):
            value = nodes.sample(sheet, field, corner, "FLOAT_VECTOR")
            total = nodes.vectors("MULTIPLY_ADD", value, weight, total)
        return total

    for name, kind in _CARRIED.items():
        inputs = {"Geometry": bands, "Name": name, "Value": mixed(nodes.attribute(name, kind))}
        stored = nodes.node("GeometryNodeStoreNamedAttribute", inputs, data_type=kind)
        exists = nodes.sample(sheet, nodes.attribute(name, kind, "Exists"), 0, "BOOLEAN")
        bands = nodes.switch(exists, bands, stored.outputs["Geometry"])
    found = nodes.capture(bands, normal=mixed(normal))
    inputs = {"Geometry": found["Geometry"], "Position": mixed(position)}
    placed = nodes.node("GeometryNodeSetPosition", inputs).outputs["Geometry"]
    return {"Geometry": placed, "normal": found["normal"]}


def fits(nodes: Builder, sheet: NodeSocket) -> NodeSocket:
    """Whether there are bands, and the mesh still has the vertices that they were made for."""
    then = nodes.sample(sheet, nodes.attribute(attributes.BANDED, "FLOAT"), 0, "FLOAT")
    now = nodes.node("GeometryNodeAttributeDomainSize", {"Geometry": sheet}).outputs["Point Count"]
    return nodes.math("COMPARE", then, now, 0.5)
