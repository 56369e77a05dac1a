"""The wall as fifteen-node wedges, one on each prism of the simulation.

These are what CalculiX makes of its own shells. Written out, they need no stand-in for a rotation,
and they take creases, a varying thickness and an overlay as they are.
"""

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...shell.element.material import Solid
from ...shell.wall.body import Body
from ...surface.mesh import Mesh
from .cards import MPA, TONNES_A_CUBIC_MM, Cards, row

MIDDLE, BOTTOM, TOP, _IN_STRIPE, _CREST = range(5)
# The constants of a `Solid` that a deck accounts for. Without `fibre_young`, fibres do nothing.
WRITTEN_CONSTANTS = ("young", "poisson", "density", "fibre_along", "fibre_angle", "yeoh")


class Wedges:
    """Nodes stand at five levels over each station: a node of the cut, or the middle of an edge.

    The first nodes are the cut's own, on the mid-surface.
    """

    def __init__(self, cards: Cards, body: Body) -> None:
        self.body, self.mesh = body, Mesh(body.rest[:, :3], body.cut.triangles)
        self.count = len(body.rest)
        pieces, stiff, _ = body.layout
        raised = (np.arange(len(pieces)) >= len(body.cut.stiff))[:, None]
        corners = self.mesh.triangles[pieces]
        sides = self.count + self.mesh.triangle_edges[pieces]
        lower, middle, upper = (
            np.where(raised, *levels)
            for levels in ((TOP, BOTTOM), (_IN_STRIPE, MIDDLE), (_CREST, TOP))
        )
        levels = np.repeat(np.hstack([lower, upper, lower, upper, middle]), 3, axis=1)
        stations = np.hstack([corners, corners, sides, sides, corners])
        points = self.at_levels(body.rest)
        used = np.zeros(points.shape[:2], dtype=bool)
        used[levels, stations] = True
        self.numbers = np.zeros(used.shape, dtype=int)  # (levels, stations), 0 where there is none
        self.numbers[used] = cards.nodes(points[used])
        cards.node_set("WALL", self.numbers[used])
        cards.node_set("MIDDLE", self.numbers[MIDDLE, : self.count][body.cut.present])

        nodes, elements = self.numbers[levels, stations], np.zeros(len(pieces), dtype=int)
        self.sets = []
        materials = ("SOFT", body.shell.soft, ~stiff), ("STIFF", body.shell.stiff, stiff)
        for name, solid, chosen in materials:
            if chosen.any():
                elements[chosen] = cards.elements("C3D15", name, nodes[chosen])
                cards.model += _material(name, solid)
                self.sets.append(name)
        self.sheet = elements[: len(body.cut.stiff)]  # the element on each piece of the cut

    def at_levels(self, nodal: Floats) -> Floats:
        """(levels, stations, 3): positions or displacements, from the shell's (nodes, 6)."""
        crest = np.ones(self.count) if self.body.crests is None else self.body.crests
        heights = np.stack(np.broadcast_arrays(0, -1, 1, (1 + crest) / 2, crest))
        values = nodal[:, :3] + heights[..., None] * nodal[:, 3:]
        return np.hstack([values, values[:, self.mesh.edges].mean(axis=2)])

    def edges_among(self, nodes: Ints) -> Ints:
        return np.flatnonzero(np.isin(self.mesh.edges, nodes).all(axis=1))

    def columns(self, nodes: Ints) -> tuple[Ints, Ints]:
        """The level and station of every node over these of the cut, or between two of them."""
        stations = np.concatenate([nodes, self.count + self.edges_among(nodes)])
        level, index = np.nonzero(self.numbers[:, stations])
        return level, stations[index]

    def over_edges(self, edges: Ints) -> Ints:
        """(2, ...): the bottom and top nodes, whose mean stands for the mid-surface there."""
        return self.numbers[[BOTTOM, TOP]][:, self.count + edges]


def _material(name: str, solid: Solid) -> list[str]:
    bulk = solid.lame + 2 * solid.shear / 3
    first, give = MPA * solid.shear / 2, 2 / (MPA * bulk)
    law = ["*HYPERELASTIC,NEO HOOKE", row(first, give)]
    if any(solid.yeoh):  # the volume's higher terms cannot be left out, only made small
        terms = (first * each for each in solid.yeoh)
        law = ["*HYPERELASTIC,YEOH", row(first, *terms, give, 1e6 * give, 1e6 * give)]
    return [
        f"** E = {MPA * solid.young:g} MPa, Poisson's ratio = {solid.poisson:g}",
        f"*MATERIAL,NAME={name}",
        *law,
        "*DENSITY",
        row(TONNES_A_CUBIC_MM * solid.density),
        f"*SOLID SECTION,ELSET={name},MATERIAL={name}",
    ]
