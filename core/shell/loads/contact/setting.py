"""What stays the same while one body meets one obstacle."""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints, dot, norm, unit
from ....numerics.lazy import cached_property
from ....surface.mesh import Mesh
from ....surface.mirrored import MirroredMesh
from ....surface.obstacle import Obstacle
from ...wall.body import Body
from ...wall.patch import Patch
from .scales import Scales
from .skin import Shape, Skin
from .start import Start, find_start
from .thinned import swelling
from .wall_on_obstacle import SLOTS, Seats, follow, walk

# The penalty is E h / L² for this L, in diameters of the part, or for a third of an edge. A sleeve
# then sinks in by (L / radius)² of its stretch. A stiffer one would stall Newton's method.
GIVE = 0.01


@dataclass(frozen=True, eq=False)
class Setting:
    body: Body
    vertices: Ints
    obstacle: Obstacle
    move: Floats
    inside: bool
    warnings: tuple[str, ...]
    pushed: bool = False  # by another load

    @cached_property
    def patch(self) -> Patch:
        return self.body.patch(self.vertices)

    @cached_property
    def skin(self) -> Skin:
        return Skin(self.body, self.patch.pieces)

    @cached_property
    def scales(self) -> Scales:
        return self.skin.scales

    @cached_property
    def penalty(self) -> Floats:
        """(pieces of the patch,) in Pa for each metre."""
        shell = self.body.shell
        stiffness = self.body.stretch_stiffness[self.patch.pieces]
        give = min(GIVE * shell.mesh.size, self.scales.edge / 3)
        return stiffness / max(shell.mean_thickness, give) ** 2

    @cached_property
    def springs(self) -> Floats:
        """(points,) in N/m."""
        return self.patch.weights(self.penalty)[self.skin.nodes]

    @cached_property
    def poke_springs(self) -> Floats:
        """(points,): those of a whole triangle, so that neither slivers nor the design decide."""
        stiffest = np.zeros(len(self.body.rest))
        np.maximum.at(stiffest, self.patch.cells, self.penalty[:, None])
        return 0.5 * self.scales.edge**2 * stiffest[self.skin.nodes]

    @cached_property
    def mirrored(self) -> Bools:
        """(points, 3): whether each lies on a plane of symmetry across that axis."""
        drawn = self.body.shell.drawn
        if not isinstance(drawn.coarse, MirroredMesh):
            return np.zeros((len(self.skin.nodes), 3), dtype=bool)
        shares = self.body.cut.interpolate(drawn.extend(drawn.coarse.mirrored.astype(float)))
        return shares[self.skin.nodes] > 1 - 1e-9

    def points(self, displacement: Floats, fraction: float, overlap: Floats | None) -> Floats:
        """The skin as the obstacle sees it, which has yet to grow by the rest of `overlap`."""
        points = self.skin.rest + self.skin.at(displacement) - fraction * self.move
        return points if overlap is None else points + (1 - fraction) * overlap

    def shape(self, displacement: Floats, fraction: float, overlap: Floats | None) -> Shape:
        directors = unit((self.body.rest + displacement)[self.skin.nodes, 3:])
        points = self.points(displacement, fraction, overlap)
        return Shape(self.skin, points + swelling(self.skin, points), directors)

    @cached_property
    def wall(self) -> tuple[Mesh, Ints, Ints]:
        """The mid-surface that may touch, its nodes, and which of those each point is on."""
        nodes, corners = np.unique(self.patch.cells, return_inverse=True)
        wall = Mesh(self.body.rest[nodes, :3], corners.reshape(-1, 3))
        return wall, nodes, np.searchsorted(nodes, self.skin.nodes)

    @cached_property
    def start(self) -> Start:
        wall, nodes, _ = self.wall
        normals, hair = unit(self.body.rest[nodes, 3:]), self.scales.width / 2
        pushed = self.pushed or bool(self.move.any())
        return find_start(wall, normals, self.obstacle, self.move, self.inside, pushed, hair)

    @cached_property
    def beginning(self) -> tuple[Seats, Floats | None]:
        """The seats at rest, and how far (points, 3) the skin would have to move to be clear."""
        (wall, _, owner), skin, scales = self.wall, self.skin, self.scales
        free, count = self.start.free, len(owner)
        shifts = free - wall.vertices
        shifts[norm(shifts) < scales.width] = 0
        goal, lift = skin.rest + shifts[owner], np.full(count, 0.02 * scales.width)
        scout, met = walk(self.obstacle, free[owner], goal, lift, 0 * lift, lift > 0, scales)
        if met:
            rows, normal = met[0]
            depth = dot(scout[rows] - goal[rows], normal) - lift[rows]
            deep = depth > scales.width / 10
            pushes = np.zeros_like(goal)
            pushes[rows[deep]] = depth[deep, None] * normal[deep]
            shifts += _longest(owner, pushes, len(shifts))
        overlap = None
        if shifts.any():
            # The faces next to an overlap must be clear as well.
            ends = np.concatenate([wall.edges, wall.edges[:, ::-1]])
            for _ in range(2):
                beside = _longest(ends[:, 0], shifts[ends[:, 1]], len(shifts))
                shifts = np.where(shifts.any(axis=1)[:, None], shifts, beside)
            overlap = shifts[owner]
        shape, hints = (
            self.shape(np.zeros_like(self.body.rest), 0.0, overlap),
            np.zeros((count, SLOTS)),
        )
        return follow(Seats.empty(scout), hints, shape, self.obstacle, leap=True)[0], overlap


def _longest(owner: Ints, vectors: Floats, count: int) -> Floats:
    """The longest of the vectors that each owner has."""
    result, order = np.zeros((count, 3)), np.argsort(norm(vectors), kind="stable")
    result[owner[order]] = vectors[order]
    return result
