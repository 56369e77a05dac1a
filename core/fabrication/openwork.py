"""Making a level set one part: without islands, and with no opening too large.

What must stay solid is joined to the rest by the shortest strut, and any other island goes. An
opening that is too large gets a strut through its middle. A level set that needs neither stays.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from ..errors import InputError
from ..numerics.arrays import Floats, Ints, dot, norm, unit
from ..stripes.layout import Layout
from ..stripes.outlines import Outlines
from ..surface.mesh import Mesh, connected_labels
from ..surface.periodic import largest_at_sites
from .fairing import SPARE, Fairer

ROUNDS = 12  # each at least halves the openings that are too large
CLEANINGS = 3
STRAIGHTENING = 30  # times that a path along edges is averaged


@dataclass(frozen=True, eq=False)
class Frame:
    depths: Floats  # (2, n) metres: the least and the most that each vertex lies inside a strut
    strut: float  # the least width
    largest_opening: float | None


def opening_radii(mesh: Mesh, level_set: Floats) -> Floats:
    """(n,): of the largest ball around each vertex that touches no strut. The rim stops it too."""
    ends = (Outlines.of_bands(mesh, level_set), Outlines.of_rim(mesh))
    places = np.vstack([each.places for each in ends])
    gaps, radii = level_set <= 0, np.zeros(len(level_set))
    radii[gaps] = np.minimum(KDTree(places).query(mesh.vertices[gaps])[0], mesh.size)
    return radii


def opening_count(mesh: Mesh, level_set: Floats) -> int:
    """Of the gaps that struts enclose."""
    gaps = level_set <= 0
    gap = connected_labels(mesh.edges[gaps[mesh.edges].all(axis=1)], len(gaps))
    return len(np.setdiff1d(gap[gaps], gap[mesh.boundary]))


@dataclass(frozen=True, eq=False)
class Openwork:
    frame: Frame
    layout: Layout
    fairer: Fairer
    for_nozzle: Callable[[Floats], Floats] | None

    def __call__(self, level_set: Floats) -> Floats:
        level_set = self._printable(level_set)
        for _ in range(ROUNDS):
            level_set = self._without_islands(level_set)
            if not (paths := self._joins(level_set) or self._splits(level_set)):
                return level_set
            level_set = self._printable(self.fairer.rounded(self._with_struts(level_set, paths)))
        level_set = self._without_islands(level_set)
        return self._with_struts(level_set, self._joins(level_set))

    def _printable(self, level_set: Floats) -> Floats:
        level_set = self.layout.kept(level_set)
        for _ in range(CLEANINGS):
            cleaned = self.for_nozzle(level_set) if self.for_nozzle else level_set
            if np.array_equal(cleaned, level_set):
                break
            # A gap that cannot widen, as between two rims, is filled.
            kept = self.layout.kept(cleaned)
            level_set = np.where(kept > cleaned, np.abs(kept), kept)
        return level_set

    def _pieces(self, level_set: Floats) -> tuple[Ints, Ints]:
        """(n,) each: the number of its piece or its gap, and that of its shell's main piece."""
        mesh, sites = self.layout.mesh, self.fairer.cleaner.sites
        sites = np.arange(len(level_set)) if sites is None else sites
        solid = level_set > 0
        inner = mesh.edges[np.equal(*solid[mesh.edges].T)]
        piece = connected_labels(sites[inner], sites.max() + 1)[sites]
        sizes = np.bincount(piece, mesh.vertex_areas * solid)[piece]
        # A loose piece that is larger does not count before one that must stay.
        sizes += mesh.areas.sum() * np.isin(piece, piece[self.layout.fixed > 0])
        order, main = np.argsort(sizes, kind="stable"), np.zeros(mesh.parts.max() + 1, dtype=int)
        main[mesh.parts[order]] = piece[order]
        return piece, main[mesh.parts]

    def _without_islands(self, level_set: Floats) -> Floats:
        piece, main = self._pieces(level_set)
        if not (level_set[piece == main] > 0).all():
            raise InputError(
                "stripes: a piece of the part has no strut at all. Narrow the spacing, or give "
                "the part a rim.",
                np.flatnonzero((piece == main) & (level_set <= 0)),
            )
        loose = (level_set > 0) & ~np.isin(piece, np.append(main, piece[self.layout.fixed > 0]))
        return np.where(loose, -self.fairer.cleaner.slope * self.frame.strut, level_set)

    def _graph(self, level_set: Floats) -> sparse.csr_matrix:
        """Lengths of new strut along the edges. What is kept open is crossed only at need."""
        mesh, count = self.layout.mesh, len(level_set)
        prices = np.where(level_set > 0, 0.01, np.where(self.layout.fixed < 0, 1e3, 1))
        lengths = mesh.edge_lengths * prices[mesh.edges].mean(axis=1)
        return sparse.csr_matrix((lengths, tuple(mesh.edges.T)), (count, count))

    def _joins(self, level_set: Floats) -> list[Ints]:
        piece, main = self._pieces(level_set)
        loose = np.unique(piece[(level_set > 0) & (piece != main)])
        if not len(loose):
            return []
        sources = np.flatnonzero(piece == main)
        far, before, _ = dijkstra(self._graph(level_set), False, sources, True, min_only=True)
        ends = (np.where(piece == each, far, np.inf).argmin() for each in loose)
        paths = [_back_from(end, before) for end in ends]
        barred = np.intersect1d(np.concatenate(paths), np.flatnonzero(self.layout.fixed < 0))
        if len(barred):
            raise InputError(
                "constraints: a region that is kept open cuts the part in two. Make it smaller.",
                barred,
            )
        return paths

    def _splits(self, level_set: Floats) -> list[Ints]:
        """For each opening that is too large: from its middle to its nearest side, and onwards."""
        mesh, largest = self.layout.mesh, self.frame.largest_opening
        if not largest:
            return []
        radii = opening_radii(mesh, np.where(self.layout.fixed < 0, -level_set, level_set))
        wide = np.flatnonzero(radii > largest / 2)
        if not len(wide):
            return []
        wide, paths = wide[np.argsort(-radii[wide])], []
        middles = wide[np.unique(self._pieces(level_set)[0][wide], return_index=True)[1]]
        graph, solid = self._graph(level_set), level_set > 0
        for middle in middles:
            far, before = dijkstra(graph, False, middle, True)
            far, ways = np.where(solid, far, np.inf), unit(mesh.vertices - mesh.vertices[middle])
            first = far.argmin()
            onwards = np.where(dot(ways, ways[first]) < -0.9, far, np.inf)
            second = onwards.argmin() if np.isfinite(onwards).any() else middle
            paths.append(np.append(_back_from(first, before), _back_from(second, before)[-2::-1]))
        return paths

    def _with_struts(self, level_set: Floats, paths: list[Ints]) -> Floats:
        mesh, slope = self.layout.mesh, self.fairer.cleaner.slope
        for path in paths:
            line = mesh.vertices[path]
            half = max(SPARE[-1] * self.frame.strut / 2, norm(np.diff(line, axis=0)).max() / 2)
            for _ in range(min(STRAIGHTENING, len(path))):
                line[1:-1] = (line[:-2] + 2 * line[1:-1] + line[2:]) / 4
            between = line[:-1] + np.linspace(0, 1, 5)[:, None, None] * np.diff(line, axis=0)
            apart = KDTree(between.reshape(-1, 3)).query(
                mesh.vertices, distance_upper_bound=4 * half
            )
            depths = half - apart[0]
            depths[path] = np.maximum(depths[path], half / 10)
            level_set = np.maximum(level_set, slope * depths)
        return largest_at_sites(level_set, self.fairer.cleaner.sites)


def _back_from(end: int | np.integer, before: Ints) -> Ints:
    path = [end]
    while before[path[-1]] >= 0:
        path.append(before[path[-1]])
    return np.array(path)
