"""Giving bands of any shape fair edges, and a least width.

A material is wide enough where it is a union of discs of that diameter. Gaps are filled where no
disc fits. Bands are widened to the discs, unless they are under half as wide and join nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..numerics.arrays import Bools, Floats, dot, norm
from ..stripes.outlines import Outlines
from ..surface.mesh import Mesh, connected_labels
from .cleaning import SAFE, Cleaner
from .print_check import band_faults

RIPPLE, MOST_MOVED = 1.3, 0.6  # in edges of the mesh
SPARE = (1.1, 1.2, 1.3)  # the discs' size in each round; the mesh cuts a little off each
FILLET = 0.75  # radius, in least widths
MOST_MENDED = 0.005  # of the vertices
_FACING = np.cos(np.radians(35))  # as in `band_widths`, with a margin


@dataclass(eq=False)
class Fairer:
    cleaner: Cleaner  # has the least width as its nozzle
    speck: float  # a patch of either material with a smaller area goes
    _counted: dict[int, int] = field(default_factory=dict, init=False)  # faults, by level set

    def faired(self, level_set: Floats) -> Floats:
        """With smooth edges and no specks. Near an edge, the level set is the distance from it."""
        mesh, level_set = self._mesh, self.without_specks(level_set)
        found = Outlines.of_bands(mesh, level_set)
        if not len(found.sides):
            return level_set
        edge = float(np.median(mesh.edge_lengths))
        smooth = found.smoothed(RIPPLE * edge, MOST_MOVED * edge)
        stiff = level_set > 0
        depths = smooth.depths(mesh, stiff, edge, 3 * max(self._width, edge))
        fair = self._changed(level_set, depths)
        return (
            np.where(stiff & (fair <= 0), level_set, fair) if self.cuts(level_set, fair) else fair
        )

    def __call__(self, level_set: Floats) -> Floats:
        """With no band or gap too narrow. A level set that has none stays as it is."""
        if not self._faults(level_set):
            return level_set
        tried = []
        for spare in SPARE:
            radius = spare * self._width / 2
            thinned = self._opened(level_set, radius / 2)
            level_set = self._widened(
                level_set if self.cuts(level_set, thinned) else thinned, radius
            )
            tried.append(-self._opened(-level_set, radius))
            tried.append(level_set := self.faired(tried[-1]))
            if not self._faults(level_set):
                return level_set
        return self._gently(min(tried, key=self._faults))

    def mended(self, level_set: Floats) -> Floats:
        """The same in one round, for laid bands that are being polished. A varying number of
        rounds would make the goal jump from step to step."""
        if not self._faults(level_set):
            return level_set
        return self._gently(self.rounded(level_set, SPARE[0] / 2))

    def _gently(self, level_set: Floats) -> Floats:
        """The cleaner mends a few narrow places, but can also tear bands up."""
        mended = self.cleaner(level_set)
        gentle = np.mean((mended > 0) != (level_set > 0)) < MOST_MENDED
        gentle = gentle and not self.cuts(level_set, mended)
        return min(level_set, mended, key=self._faults) if gentle else level_set

    def rounded(self, level_set: Floats, fillet: float = FILLET) -> Floats:
        """For edges that are smooth already. Narrow bands are widened, each corner of a gap gets a
        fillet, and a gap that has no room for one is filled."""
        widened = self._widened(level_set, SPARE[0] * self._width / 2)
        return self.without_specks(-self._opened(-widened, fillet * self._width))

    def cuts(self, before: Floats, after: Floats) -> bool:
        """Whether a band was cut: two gaps became one, or one stiff piece became two."""
        return self._joins(before <= 0, after <= 0) or self._joins(after > 0, before > 0)

    def _joins(self, parts: Bools, whole: Bools) -> bool:
        edges, both = self._mesh.edges, parts & whole
        old, new = (connected_labels(edges[x[edges].all(axis=1)], len(x)) for x in (parts, whole))
        return np.unique([old[both], new[both]], axis=1).shape[1] > len(np.unique(new[both]))

    def mover(self, level_set: Floats) -> Callable[[float], Floats]:
        """For a faired level set. From −1 to 1, it moves all edges by up to a quarter of the least
        width, but none so far that its band or its gap would become too narrow."""
        width, slope = self._width, self.cleaner.slope
        inwards, outwards = self._room(level_set), self._room(-level_set)
        return lambda share: level_set + slope * np.clip(share * width / 4, -inwards, outwards)

    def thinnest(self, level_set: Floats) -> Floats:
        """With each band narrowed as far as it may be, but by no more than two least widths."""
        return level_set - self.cleaner.slope * self._room(level_set, 2.5)

    def _room(self, level_set: Floats, reach: float = 1.0) -> Floats:
        """(n,): how far the nearest edge may move into its band. `reach` is the radius, in least
        widths, of the largest disc that is looked for."""
        width, found = self._width, Outlines.of_bands(self._mesh, level_set)
        if not len(found.sides):
            return np.zeros_like(level_set)
        to_rim = self._to_rim(found, reach * width) - width / 2
        radii = np.minimum(_largest_discs(found, reach * width)[0], to_rim)
        nearest = found.nearest(self._mesh.vertices, 3 * width)[1]
        return np.maximum(radii[nearest] - SAFE * width / 2, 0)

    def _faults(self, level_set: Floats) -> int:
        key = hash(level_set.tobytes())
        if key not in self._counted:
            self._counted[key] = len(
                band_faults(self._mesh, level_set, SAFE * self._width, None).narrow
            )
        return self._counted[key]

    @property
    def _mesh(self) -> Mesh:
        return self.cleaner.mesh

    @property
    def _width(self) -> float:
        return self.cleaner.nozzle

    @cached_property
    def _rim(self) -> Outlines:
        return Outlines.of_rim(self._mesh, self.cleaner.sites)

    def _changed(self, level_set: Floats, depths: Floats, where: Bools | bool = True) -> Floats:
        """To these distances, but in kept regions, and alike across a periodic seam."""
        cleaner = self.cleaner
        result = np.where(where & ~cleaner.kept, cleaner.slope * depths, level_set)
        if cleaner.sites is None:
            return result
        return (np.bincount(cleaner.sites, result) / np.bincount(cleaner.sites))[cleaner.sites]

    def without_specks(self, level_set: Floats) -> Floats:
        mesh, stiff = self._mesh, level_set > 0
        patch = connected_labels(mesh.edges[np.equal(*stiff[mesh.edges].T)], len(stiff))
        small = np.bincount(patch, mesh.vertex_areas) < self.speck
        return self._changed(level_set, np.where(stiff, -self._width, self._width), small[patch])

    def _opened(self, level_set: Floats, radius: float) -> Floats:
        """Without the positive places that no disc of this radius covers."""
        found, points = Outlines.of_bands(self._mesh, level_set), self._mesh.vertices
        if not len(found.sides):
            return level_set
        to_rim = self._to_rim(found, radius)
        fits = (_largest_discs(found, radius)[0] > 0.97 * radius) & (to_rim > 2 * radius)
        # Beside the rim the discs go on to it, or a horn of the other material would be left.
        steps = [(1.0, fits), *((each, fits & (to_rim < 3 * radius)) for each in (1.5, 2.0))]
        centres = np.vstack([(found.places + k * radius * found.inward)[at] for k, at in steps])
        apart, nearest = found.nearest(points, 3 * radius)
        depths = _in_discs(points, centres, radius)
        lost = ~fits[nearest] & (apart < 2 * radius) & (self.cleaner.slope * depths < level_set)
        return self._changed(level_set, depths, lost)

    def _widened(self, level_set: Floats, radius: float) -> Floats:
        """With a disc in the middle of each narrow band."""
        found = Outlines.of_bands(self._mesh, level_set)
        if not len(found.sides):
            return level_set
        (radii, facing), to_rim = _largest_discs(found, radius), self._to_rim(found, radius)
        narrow = (facing & (radii < 0.97 * radius)) | (to_rim < 2 * radius)
        steps = np.where(to_rim < 2 * radius, to_rim - radius, radii)[narrow, None]
        centres = found.places[narrow] + steps * found.inward[narrow]
        depths = _in_discs(self._mesh.vertices, centres, radius)
        gained = (depths > -2 * radius) & (self.cleaner.slope * depths > level_set)
        return self._changed(level_set, depths, gained)

    def _to_rim(self, found: Outlines, radius: float) -> Floats:
        """From each place to a rim nearby that faces it; infinite where there is none."""
        rim, reach = self._rim, 3 * radius
        if not len(rim.sides):
            return np.full(len(found.places), np.inf)
        # Nearest in place and direction together, or at a corner the other rim would be found.
        tree = KDTree(np.hstack([rim.places, -reach * rim.inward]))
        asked = np.hstack([found.places, reach * found.inward])
        nearest = tree.query(asked, distance_upper_bound=1.2 * reach)[1] % len(rim.places)
        apart = norm(rim.places[nearest] - found.places)
        cosines = -dot(rim.inward[nearest], found.inward)
        near = (cosines > _FACING) & (apart < reach)
        return np.where(near, apart / np.maximum(cosines, _FACING), np.inf)


def _in_discs(points: Floats, centres: Floats, radius: float) -> Floats:
    """How deep each point lies in the nearest disc, down to −2 radii."""
    apart = KDTree(centres).query(points, distance_upper_bound=3 * radius)[0]
    return radius - np.minimum(apart, 3 * radius)


def _largest_discs(found: Outlines, most: float) -> tuple[Floats, Bools]:
    """The radius of the largest disc inside that touches each place (Ma, Bae and Choi 2012), and
    whether the edge that stops it faces that place."""
    radii, facing = np.full(len(found.places), most), np.zeros(len(found.places), dtype=bool)
    cut = np.arange(len(radii))  # those whose disc an edge still cuts into
    for _ in range(4):
        centres = found.places[cut] + radii[cut, None] * found.inward[cut]
        apart, nearest = found.nearest(centres, most)
        # A place without a direction, as on a side of no length, has no disc to shrink.
        inside = (apart < 0.97 * radii[cut]) & found.inward[cut].any(axis=1)
        cut, nearest = cut[inside], nearest[inside]
        arms, inward = found.places[nearest] - found.places[cut], found.inward[cut]
        radii[cut] = dot(arms, arms) / (2 * dot(arms, inward))
        facing[cut] = dot(found.inward[nearest], inward) < -_FACING
    return radii, facing
