"""The Geometry Nodes group that deforms a design and cuts it along its interfaces."""

from typing import Any

import bpy
from bpy.types import Material, NodeSocket, NodeTree

from ..blender import versions
from ..blender.node_builder import Builder
from ..design import attributes
from ..design.movement import BUCKLING, FACTOR, MAGNIFY
from . import band_nodes, wall_nodes

# The group's further inputs.
MAPPED, SOFT, STIFF = "Colour Map", "Soft", "Stiff"
BANDS = "Bands"
# Vertices. Beyond, cutting takes seconds, so in the viewport each face has one material.
# Openwork is cut anyway, or its struts would have steps.
MOST_CUT = 30_000


def _cut(nodes: Builder, geometry: NodeSocket) -> tuple[NodeSocket, NodeSocket]:
    """Give each corner of a face a quad of its own, with the new vertices on the interface.

    Subdividing averages attributes over the corners that a new vertex lies between. So it yields
    the sums of position and level set over the stiff corners, and over the soft ones; the vertex
    goes where the level set is zero between the two. Also returns what is 1 at stiff corners.
    """
    level = nodes.attribute(attributes.LEVEL_SET, "FLOAT")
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
    size = nodes.node("GeometryNodeAttributeDomainSize", {"Geometry": geometry}).outputs
    live = nodes.node("GeometryNodeIsViewport").outputs[0]
    live = nodes.math("MULTIPLY", live, nodes.math("SUBTRACT", 1.0, _is_open(nodes, geometry)))
    cut = nodes.math("LESS_THAN", nodes.math("MULTIPLY", size["Point Count"], live), MOST_CUT + 0.5)
    quads = nodes.node("GeometryNodeSubdivideMesh", {"Mesh": sums["Geometry"], "Level": cut})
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


def _is_open(nodes: Builder, geometry: NodeSocket) -> NodeSocket:
    return nodes.sample(geometry, nodes.attribute(attributes.OPEN, "FLOAT"), 0, "FLOAT")


def _without_gaps(nodes: Builder, geometry: NodeSocket, is_stiff: NodeSocket) -> NodeSocket:
    inputs = {"Geometry": geometry, "Selection": nodes.math("LESS_THAN", is_stiff, 0.5)}
    return nodes.node("GeometryNodeDeleteGeometry", inputs, domain="FACE").outputs["Geometry"]


def _lightened(nodes: Builder, geometry: NodeSocket) -> NodeSocket:
    """Subdividing takes nearly all of the time, and more for each attribute."""
    for start in ("pattern:", "case", "step", "detour", "used", "share"):
        inputs = {"Geometry": geometry, "Name": f"{attributes.HIDDEN}{start}*"}
        node = nodes.node("GeometryNodeRemoveAttribute", inputs)
        versions.match_wildcards(node)
        geometry = node.outputs["Geometry"]
    return geometry


def _movement(nodes: Builder, given: Any) -> NodeSocket:
    """Ribs, the point on the load path, and the buckling mode. A missing attribute is zero."""
    terms = {attributes.DISPLACEMENT: given[FACTOR]}
    for step, name in enumerate(attributes.DETOURS, 1):
        away = nodes.math("MULTIPLY_ADD", given[FACTOR], len(attributes.DETOURS) + 1, -step)
        nearness = nodes.math("SUBTRACT", 1.0, nodes.math("ABSOLUTE", away))
        terms[name] = nodes.math("MAXIMUM", nearness, 0.0)
    terms = {name: nodes.math("MULTIPLY", term, given[MAGNIFY]) for name, term in terms.items()}
    terms[attributes.BUCKLING_MODE] = given[BUCKLING]
    total = nodes.attribute(attributes.OFFSET, "FLOAT_VECTOR")
    for name, factor in terms.items():
        total = nodes.vectors("MULTIPLY_ADD", nodes.attribute(name, "FLOAT_VECTOR"), factor, total)
    return total


def _colour(nodes: Builder, geometry: NodeSocket, is_stiff: NodeSocket) -> NodeSocket:
    """On face corners, since stress jumps at an interface."""
    soft, stiff = (
        nodes.attribute(name, "FLOAT_COLOR")
        for name in (attributes.COLOUR, attributes.STIFF_COLOUR)
    )
    sides = {"Switch": is_stiff, "False": soft, "True": stiff}
    colour = nodes.node("GeometryNodeSwitch", sides, input_type="RGBA").outputs["Output"]
    inputs = {"Geometry": geometry, "Name": attributes.COLOUR, "Value": colour}
    store = nodes.node(
        "GeometryNodeStoreNamedAttribute", inputs, data_type="FLOAT_COLOR", domain="CORNER"
    )
    return store.outputs["Geometry"]


def build_display_group(name: str, soft: Material, stiff: Material, mapped: Material) -> NodeTree:
    tree = bpy.data.node_groups.new(name, "GeometryNodeTree")
    tree.is_modifier = True
    socket = tree.interface.new_socket
    socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    socket("Geometry", socket_type="NodeSocketGeometry")
    tip = "The share of the load: 0 is at rest, 1 is loaded"
    factor = socket(FACTOR, description=tip, socket_type="NodeSocketFloat")
    factor.default_value, factor.min_value, factor.max_value = 1.0, 0.0, 1.0
    tip = "Show the movement this many times larger than it is"
    magnify = socket(MAGNIFY, description=tip, socket_type="NodeSocketFloat")
    magnify.default_value, magnify.min_value = 1.0, 0.0
    tip = "How far to show the shape into which the part first folds"
    mode = socket(BUCKLING, description=tip, socket_type="NodeSocketFloat")
    mode.min_value, mode.max_value = -1.0, 1.0
    tip = "Show the colour attribute instead of the two materials"
    socket(MAPPED, description=tip, socket_type="NodeSocketBool")
    for role, material in ((SOFT, soft), (STIFF, stiff)):
        tip = f"How the {role.lower()} bands look"
        socket(role, description=tip, socket_type="NodeSocketMaterial").default_value = material
    tip = "Stripes that are finer than the mesh"
    socket(BANDS, description=tip, socket_type="NodeSocketObject").hide_in_modifier = True

    nodes = Builder(tree)
    given = nodes.node("NodeGroupInput").outputs
    offset = _movement(nodes, given)
    moved = nodes.node("GeometryNodeSetPosition", {"Geometry": given["Geometry"], "Offset": offset})
    # Taken before the cut, whose slivers have no dependable normal.
    normal = nodes.node("GeometryNodeInputNormal").outputs["Normal"]
    moved = nodes.capture(moved.outputs["Geometry"], normal=normal)
    geometry, stiff_corner = _cut(nodes, _lightened(nodes, moved["Geometry"]))
    level = nodes.math("TANH", nodes.attribute(attributes.LEVEL_SET, "FLOAT"))
    stiff_corner = nodes.math("MULTIPLY_ADD", level, 1e-3, stiff_corner)  # for an uncut quad's tie
    on_faces = nodes.node(
        "GeometryNodeFieldOnDomain", {"Value": stiff_corner}, domain="FACE", data_type="FLOAT"
    )
    ribbed = nodes.attribute(attributes.OFFSET, "FLOAT_VECTOR", "Exists")
    is_stiff = nodes.math("GREATER_THAN", nodes.math("ADD", on_faces.outputs["Value"], ribbed), 0.5)
    bands = band_nodes.hung(nodes, given[BANDS], moved["Geometry"], moved["normal"])
    geometry = nodes.switch(band_nodes.fits(nodes, moved["Geometry"]), geometry, bands["Geometry"])
    # Each of the two lacks the other's attributes, which then count as zero.
    is_stiff = nodes.math("ADD", is_stiff, nodes.attribute(attributes.BAND_IS_STIFF, "FLOAT"))
    normal = nodes.vectors("ADD", moved["normal"], bands["normal"])
    is_open = _is_open(nodes, given["Geometry"])
    geometry = nodes.switch(is_open, geometry, _without_gaps(nodes, geometry, is_stiff))
    geometry = _colour(nodes, geometry, is_stiff)
    for material, faces in (
        (given[SOFT], {}),
        (given[STIFF], {"Selection": is_stiff}),
        (mapped, {"Selection": given[MAPPED]}),
    ):
        inputs = {"Geometry": geometry, "Material": material, **faces}
        geometry = nodes.node("GeometryNodeSetMaterial", inputs).outputs["Geometry"]
    height = nodes.attribute(attributes.HEIGHT, "FLOAT")
    inputs = {
        "Mesh": geometry,
        "Selection": nodes.math("MULTIPLY", is_stiff, nodes.math("ABSOLUTE", height)),
        "Offset": normal,
        "Offset Scale": height,
        "Individual": False,
    }
    front = nodes.node("GeometryNodeExtrudeMesh", inputs).outputs["Mesh"]
    geometry = wall_nodes.thicken(nodes, geometry, front, normal)
    # Stripes on the back make it the wall's front, which leaves all faces inside out.
    inputs = {"Mesh": geometry, "Selection": nodes.math("LESS_THAN", height, 0.0)}
    geometry = nodes.node("GeometryNodeFlipFaces", inputs).outputs["Mesh"]
    geometry = nodes.switch(is_open, geometry, wall_nodes.welded(nodes, geometry))
    nodes.node("NodeGroupOutput", {"Geometry": geometry})
    nodes.arrange()
    return tree
