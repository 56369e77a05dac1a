"""A shell, and the body that a level set makes of it.

Nodal arrays are (nodes, 6): the mid-surface point, then the half-director, in metres. The same
shape holds their displacements, and the forces that work on those.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints, scatter
from ...numerics.lazy import cached_property
from ...surface.mesh import Mesh
from ...surface.offset import offset_points
from ...surface.refine.nested import Refinement
from ..element.hairlines import width
from ..element.kinematics import Geometry, Motion
from ..element.material import Solid
from ..element.prisms import Prisms
from ..element.strain_tables import ELEMENTS
from ..element.thickness import Parents
from .cut import Cut, cut_mesh
from .gaps import across_gaps
from .notches import Corners, Notches
from .patch import Patch


@dataclass(frozen=True, eq=False)
class Shell:
    """Stripes that go through the whole thickness. The other constructions derive from this."""

    overlaid: ClassVar[bool] = False  # The stiff bands stand on a sheet.
    waved: ClassVar[bool] = False  # The level set lifts the whole wall.

    mesh: Mesh
    thickness: Floats | float  # (n,) where it varies
    soft: Solid
    stiff: Solid
    element: str = "locking-free"
    height: float = 0.0  # of raised stripes, or of waves from trough to crest
    offset: Floats | float = field(default=0.0, kw_only=True)  # from the mesh to the mid-surface
    # How `mesh` was cut from the one that level sets are given on, if it was.
    refinement: Refinement | None = field(default=None, kw_only=True)
    # Whether nothing lies between the stripes. Then `soft` only serves the models that search.
    open: bool = field(default=False, kw_only=True)
    up: tuple[float, ...] | None = field(default=None, kw_only=True)  # the layers' unit normal

    notches: Notches | None = field(default=None, kw_only=True)
    corners: Corners | None = field(default=None, kw_only=True)
    # The radius beyond which a stress would be smeared over the stripes.
    finest: float = field(default=np.inf, kw_only=True)

    @cached_property
    def drawn(self) -> Refinement:
        return self.refinement or Refinement(self.mesh)

    def on_drawn(self, values: Floats | float) -> Floats:
        """(n,): values at the vertices that level sets are given on."""
        return np.broadcast_to(values, len(self.mesh.vertices))[: len(self.drawn.coarse.vertices)]

    @cached_property
    def rest(self) -> Floats:
        """(n, 6). At a crease the director is longer, so that the walls keep their thickness.

        Vertices that regions added take theirs by interpolation: a sliver's own would cross.
        """
        mesh, offset = self.drawn.coarse, self.on_drawn(self.offset)
        middle = offset_points(mesh, offset) if offset.any() else mesh.vertices
        directors = 0.5 * self.on_drawn(self.thickness)[:, None] * mesh.mitres
        return self.drawn.extend_wall(np.hstack([middle, directors]))

    @cached_property
    def face_thickness(self) -> Floats:
        """(m,). The pieces of a face all take it, so that it does not move with the level set."""
        if isinstance(self.thickness, np.ndarray):
            return self.thickness[self.mesh.triangles].mean(axis=1)
        return np.full(len(self.mesh.triangles), self.thickness)

    @cached_property
    def mean_thickness(self) -> float:
        if isinstance(self.thickness, np.ndarray):
            return float(np.average(self.face_thickness, weights=self.mesh.areas))
        return self.thickness

    @cached_property
    def longest_edges(self) -> Floats:
        return self.mesh.edge_lengths[self.mesh.triangle_edges].max(axis=1)

    @cached_property
    def widths(self) -> Floats:
        return width(self.mesh.areas, (self.mesh.sides**2).sum(axis=(1, 2)))

    def cut(self, level_set: Floats) -> "Body":
        cut = cut_mesh(self.mesh, self.drawn.extend(level_set))
        return Body(self, cut.opened() if self.open else cut)

    def plain(self) -> "Body":
        """Without stripes."""
        return self.cut(np.full(len(self.drawn.coarse.vertices), float(self.open)))


@dataclass(frozen=True, eq=False)
class Body:
    """Prisms of one material each. The level set acts on them through their rest nodes alone."""

    shell: Shell
    cut: Cut
    sandwiched: Bools | None = None  # (pieces,): those whose two faces a clamp holds

    @cached_property
    def rest(self) -> Floats:
        return self.cut.interpolate(self.shell.rest)

    def clamped(self, sandwiched: Bools) -> "Body":
        """Load cases with the same clamps get the same body, and so share its prisms."""
        if not sandwiched.any() or np.array_equal(sandwiched, self.sandwiched):  # type: ignore[arg-type]
            return self
        return self._clamped.setdefault(sandwiched.tobytes(), replace(self, sandwiched=sandwiched))

    @cached_property
    def _clamped(self) -> dict[bytes, "Body"]:
        return {}

    @cached_property
    def layout(self) -> tuple[Ints, Bools, Floats]:
        """For each prism: the piece of the cut that it stands on, if it is stiff, its thickness."""
        cut = self.cut
        return np.arange(len(cut.stiff)), cut.stiff, self.shell.face_thickness[cut.parent]

    @property
    def crests(self) -> Floats | None:
        """(nodes,): where stripes are raised, their top in half-directors from the mid-surface."""
        return None

    @cached_property
    def parents(self) -> Parents:
        shell, (pieces, _, thickness) = self.shell, self.layout
        parent = self.cut.parent[pieces]
        return Parents(
            thickness,
            shell.longest_edges[parent] / thickness,
            shell.mesh.areas[parent],
            shell.widths[parent],
            False if self.sandwiched is None else self.sandwiched[pieces],
        )

    @cached_property
    def prisms(self) -> Geometry:
        shell, stiff = self.shell, self.layout[1]
        solids, rest = (shell.soft, shell.stiff), self.gather(self.rest)
        return Prisms(ELEMENTS[shell.element], rest, solids, stiff.astype(int), self.parents)

    def patch(self, vertices: Ints | None = None) -> Patch:
        """A region of the mid-surface, by default all of it."""
        if vertices is None:
            vertices = np.arange(len(self.cut.level_set))
        return Patch(self.cut, vertices, self.rest[:, :3], self.shell.mean_thickness)

    @cached_property
    def everywhere(self) -> Callable[[Floats], Floats]:
        """Continues nodal values across the gaps, where the solver leaves them zero."""
        return across_gaps(self.cut)

    @property
    def cover(self) -> Floats | None:
        """(pieces,): the share of each that a pressure finds, where that is not all of it."""
        return None

    def gather(self, nodal: Floats) -> Floats:
        """(prisms, 6, 3)."""
        return nodal[self.cut.triangles].reshape(-1, 6, 3)

    def scatter(self, by_prism: Floats) -> Floats:
        return scatter(self.cut.triangles, by_prism.reshape(-1, 3, 6), self.cut.node_count)

    def stiffness_of_pieces(self, by_prism: Floats) -> Floats:
        """It may overwrite its argument."""
        return by_prism

    def deform(self, displacement: Floats, enhanced: Floats) -> Motion:
        return self.prisms.deform(self.gather(displacement), enhanced)

    def per_area(self, soft: float, stiff: float) -> Floats:
        """(pieces,): a property of the two materials, summed through the thickness."""
        pieces, is_stiff, thickness = self.layout
        return np.bincount(pieces, thickness * np.where(is_stiff, stiff, soft))

    @property
    def mass(self) -> float:
        densities = np.where(self.layout[1], self.shell.stiff.density, self.shell.soft.density)
        assert isinstance(self.prisms, Prisms)
        return float(self.prisms.volumes.sum(axis=0) @ densities)

    @property
    def stretch_stiffness(self) -> Floats:
        """(pieces,) in N/m, roughly. It has no gradient by the design."""
        return self.per_area(self.shell.soft.young, self.shell.stiff.young)

    def energy_gradient(self, deformed: Motion, part: Callable[..., Floats] = np.real) -> Floats:
        """∂U/∂design under a fixed displacement. Here the design is the rest nodes (nodes, 6)."""
        return self.scatter(part(deformed.design_gradient()))

    def through_rest(self, by_rest: Floats) -> Floats:
        """A gradient by the rest nodes, as one by the design."""
        return by_rest

    def through_mass(self, by_mass: Floats) -> Floats | float:
        """The same for one by each piece's mass an area, which a level set does not change."""
        return 0.0

    def through_cover(self, by_cover: Floats) -> Floats | float:
        return 0.0

    def level_set_gradient(self, by_rest: Floats) -> Floats:
        return self.shell.drawn.pull_back(self.cut.level_set_gradient(self.shell.rest, by_rest))
