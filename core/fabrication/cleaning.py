"""Changing a level set until the check before printing finds nothing in its bands.

Islands go, slivers on the rim go, and other narrow places are widened. A changed value is taken
from a ladder of constants, so it has no gradient by the level set, and the others keep theirs.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..numerics.arrays import Bools, Floats, Ints, norm
from ..surface.mesh import Mesh
from ..surface.topology import submesh
from .print_check import BandFaults, band_faults

SAFE = 1.02  # nozzles: single precision must not bring a fault back
PASSES, ROUNDS = 4, 10  # over the whole part; and in each, around the latest changes
RUNG = 1.3
WIDENINGS, TRIES = 3, 6  # at one vertex: then it changes sides; and then the part itself is narrow


@dataclass(eq=False)
class Cleaner:
    mesh: Mesh
    nozzle: float
    slope: float  # of the level set across a usual interface
    kept: Bools  # (n,) vertices that must not change
    sites: Ints | None  # of a periodic seam, which change together
    soft_islands: bool | None  # whether spots of soft material count; with None, no islands do

    def __call__(self, level_set: Floats) -> Floats:
        level_set, tries = level_set.copy(), np.zeros(len(level_set), dtype=int)
        for _ in range(PASSES):
            changed = self._mend(level_set, tries)
            if not changed.any():
                break
            for _ in range(ROUNDS):
                if not (changed := self._mend(level_set, tries, changed)).any():
                    break
        return level_set

    @cached_property
    def _edges(self) -> Floats:
        """(n,): the longest at each vertex."""
        lengths = np.zeros(len(self.kept))
        np.maximum.at(lengths, self.mesh.edges, self.mesh.edge_lengths[:, None])
        return lengths

    @cached_property
    def _on_rim(self) -> Bools:
        return np.isin(np.arange(len(self.kept)), self.mesh.boundary)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.mesh.vertices)

    def _mend(self, level_set: Floats, tries: Ints, near: Bools | None = None) -> Bools:
        """One round, in place. Gives the vertices that changed."""
        before, (vertices, widths, islands) = level_set.copy(), self._faults(level_set, near)
        open_to = (tries[vertices] < TRIES) & ~self.kept[vertices] & ~np.isin(vertices, islands)
        vertices, widths = vertices[open_to], widths[open_to]
        sliver = self._on_rim[vertices] & (widths < self.nozzle / 2) & (tries[vertices] == 0)
        goes = sliver | (tries[vertices] == WIDENINGS)
        self._widen(level_set, vertices[~goes], widths[~goes])
        tries[vertices] += 1
        gone = np.append(vertices[goes], islands)
        depth = self.slope * np.maximum(self._edges[gone] / 2, self.nozzle)
        level_set[gone] = np.where(before[gone] > 0, -depth, depth)
        level_set[self.kept] = before[self.kept]
        changed = level_set != before
        if self.sites is not None:
            latest = np.full(self.sites.max() + 1, np.nan)
            latest[self.sites[changed]] = level_set[changed]
            changed = np.isfinite(latest[self.sites])
            level_set[changed] = latest[self.sites[changed]]
        return changed

    def _widen(self, level_set: Floats, vertices: Ints, widths: Floats) -> None:
        """Each vertex gets a higher peak; on a fine mesh its neighbours join it, too."""
        if not len(vertices):
            return
        signs, least = np.where(level_set[vertices] > 0, 1, -1), self.slope * self.nozzle / 2
        wanted = np.abs(level_set[vertices]) * 1.1 * self.nozzle / widths
        rungs = np.ceil(np.log(np.maximum(wanted / least, 1)) / np.log(RUNG))
        peaks = least * RUNG ** np.minimum(rungs, 16)
        reach = np.minimum(peaks / self.slope, self.nozzle * (0.8 + 0.5 * self._on_rim[vertices]))
        around = self._tree.query_ball_point(self.mesh.vertices[vertices], reach)
        each, others = np.repeat(np.arange(len(around)), list(map(len, around))), np.hstack(around)
        away = norm(self.mesh.vertices[others] - self.mesh.vertices[vertices[each]])
        cones = peaks[each] * (1 - away / reach[each])
        stiff = signs[each] > 0
        np.minimum.at(level_set, others[~stiff], -cones[~stiff])
        np.maximum.at(level_set, others[stiff], cones[stiff])

    def _faults(self, level_set: Floats, near: Bools | None) -> tuple[Ints, Floats, Ints]:
        """The vertices in narrow places with their widths, and those in islands."""
        mesh, limit = self.mesh, SAFE * self.nozzle
        if near is None:
            found = band_faults(mesh, level_set, limit, self.soft_islands)
            return *_narrow_vertices(found), found.island_vertices
        rings = 1 + int(limit / np.median(self._edges[near]) * 2)
        inner = _grown(mesh, near, rings)
        patch, source = submesh(mesh, _grown(mesh, inner, rings)[mesh.triangles].any(axis=1))
        vertices, widths = _narrow_vertices(band_faults(patch, level_set[source], limit, None))
        real = inner[source[vertices]]  # the patch's own edge cuts bands short
        return source[vertices[real]], widths[real], vertices[:0]


def _narrow_vertices(found: BandFaults) -> tuple[Ints, Floats]:
    """For each narrow piece, the nearest corner of its face that has its material; each once."""
    cut, order = found.cut, np.argsort(found.widths)
    pieces, mesh = found.narrow[order], cut.mesh
    corners = mesh.triangles[cut.parent[pieces]]
    middles = found.pieces.vertices[cut.triangles[pieces]].mean(axis=1)
    distances = norm(mesh.vertices[corners] - middles[:, None])
    distances[(cut.level_set[corners] > 0) != cut.stiff[pieces, None]] = np.inf
    nearest = corners[np.arange(len(corners)), distances.argmin(axis=1)]
    vertices, first = np.unique(nearest, return_index=True)
    return vertices, found.widths[order[first]]


def _grown(mesh: Mesh, chosen: Bools, rings: int) -> Bools:
    chosen = chosen.copy()
    for _ in range(rings):
        chosen[mesh.edges[chosen[mesh.edges[:, 0]] | chosen[mesh.edges[:, 1]]]] = True
    return chosen
