"""Make a mesh fit to compute on. One that is already clean comes back in the same order."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Bools, Floats, Ints, dot, norm
from ..mesh import Mesh, connected_labels
from ..unoriented import facing_sides
from .joins.doubts import open_cracks, open_gaps, point_joints
from .joins.stitch import stitch

_SAME_POINT = 1e-7  # of the mesh's extent
_FLAT = 1e-6  # a triangle's height over its longest side


@dataclass(frozen=True, eq=False)
class Cleaned:
    mesh: Mesh
    source: Ints  # (n,): the input vertex that each vertex was
    target: Ints  # (input vertices,): what each became, or -1
    repairs: tuple[str, ...]
    one_sided: Ints  # the vertices of parts that cannot be oriented
    warnings: tuple[str, ...] = ()  # about what was left as it is, each with its place


def clean(mesh: Mesh, allow_one_sided: bool = False) -> Cleaned:
    """Close seams, drop what has no area, and orient. Errors name the input's vertices."""
    points = mesh.vertices
    if len(mesh.triangles) == 0:
        raise InputError("The mesh has no faces. Give it a surface.")
    sheet = Mesh(points, distinct(mesh.triangles.astype(np.int64)))
    merged = _merge_coincident(sheet.lightened())
    if (merged != np.arange(len(points))).any():
        sheet = Mesh(points, distinct(merged[mesh.triangles]))
    sheet = _without_flat(sheet).lightened()
    if len(sheet.triangles) == 0:
        raise InputError("The mesh has no face with any area. Give it a surface.")
    dropped, seams, cracks = len(mesh.triangles) - len(sheet.triangles), [], []
    if stitched := stitch(sheet):
        merged = stitched.merged[merged]
        sheet = _without_flat(Mesh(points, distinct(stitched.triangles)))
        widest = round(1e3 * stitched.gaps.max(), 4)
        across = f", across up to {widest:.2g} mm" if widest else ""
        seams = [f"vertices joined to a seam{across}: {len(stitched.gaps)}"]
        cracks = open_cracks(points[stitched.cracks])
    _check_manifold(sheet)
    warnings = (*(open_gaps(sheet) or cracks), *point_joints(sheet))
    flip, one_sided = _faces_to_flip(sheet := sheet.lightened())
    if not allow_one_sided:
        check_two_sided(one_sided)
    triangles = np.where(flip[:, None], sheet.triangles[:, ::-1], sheet.triangles)

    source = np.flatnonzero(np.bincount(triangles.ravel()))
    target = np.full(len(points), -1)
    target[source] = np.arange(len(source))
    target = target[merged]
    counts = {
        "doubled vertices merged": (merged != np.arange(len(points))).sum(),
        "loose vertices dropped": (target < 0).sum(),
        "doubled or zero-area faces dropped": dropped,
        "faces flipped": flip.sum(),
    }
    repairs = (*(f"{what}: {count}" for what, count in counts.items() if count), *seams)
    same = len(source) == len(points) and not flip.any()  # then its edges need not be found again
    result = sheet.lightened() if same else Mesh(points[source], target[triangles])
    return Cleaned(result, source, target, repairs, target[one_sided], warnings)


def check_two_sided(one_sided: Ints) -> None:
    if len(one_sided):
        raise InputError(
            "The mesh has only one side, like a Möbius strip, and a shell needs two. "
            "Cut it across, leaving a gap.",
            one_sided,
        )


def distinct(triangles: Ints) -> Ints:
    """Without repeated faces, and without faces that repeat a vertex."""
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    keys = np.sort(triangles, axis=1)
    order = np.lexsort(keys.T)
    repeats = order[1:][(keys[order[1:]] == keys[order[:-1]]).all(axis=1)]
    return np.delete(triangles, repeats, axis=0)


def _merge_coincident(mesh: Mesh) -> Ints:
    """The lowest vertex that each is one with, through edges of no length and split seams."""
    from scipy.spatial import KDTree

    points = mesh.vertices
    if len(mesh.triangles) == 0:
        return np.arange(len(points))
    near = (
        _SAME_POINT
        * np.ptp(points[np.flatnonzero(np.bincount(mesh.triangles.ravel()))], axis=0).max()
    )
    pairs = [mesh.edges[mesh.edge_lengths <= near]]
    rim = mesh.boundary[norm(np.diff(points[mesh.boundary], axis=1)[:, 0]) > near]
    if len(rim):
        both_ways = np.vstack([rim, rim[:, ::-1]])
        twins = KDTree(points[both_ways].reshape(-1, 6)).query_pairs(near, output_type="ndarray")
        pairs.append(both_ways[:, 0][twins])
    labels = connected_labels(np.vstack(pairs), len(points))
    return np.unique(labels, return_index=True)[1][labels]


def _without_flat(given: Mesh) -> Mesh:
    """Drop faces whose corners are in line, splitting the neighbour so that no crack is left."""
    mesh, triangles = given, given.triangles
    for _ in range(100):
        mesh = mesh if triangles is mesh.triangles else Mesh(mesh.vertices, triangles)
        lengths = norm(mesh.sides)
        flat = 2 * mesh.areas <= _FLAT * lengths.max(axis=1) ** 2
        if not flat.any():
            break
        side = lengths.argmax(axis=1)
        base = mesh.triangle_edges[np.arange(len(side)), side]
        flat_on_edge = np.full(len(mesh.edges), -1)
        flat_on_edge[base[flat]] = np.flatnonzero(flat)
        beside = np.where(flat[:, None], -1, flat_on_edge[mesh.triangle_edges])
        split = np.flatnonzero(beside.max(axis=1) >= 0)
        shared = beside[split].argmax(axis=1)
        gone = beside[split, shared]
        middle = triangles[gone, (side[gone] + 2) % 3]
        a, b, c = (triangles[split, (shared + k) % 3] for k in range(3))
        keep = ~(flat & (np.bincount(mesh.triangle_edges.ravel())[base] == 1))
        keep[split] = keep[gone] = False
        if keep.all():
            break
        halves = [np.stack([a, middle, c], axis=1), np.stack([middle, b, c], axis=1)]
        triangles = np.vstack([triangles[keep], *halves])
    if mesh is given and not flat.any():
        return given
    return Mesh(mesh.vertices, distinct(mesh.triangles[~flat]))


def _check_manifold(mesh: Mesh) -> None:
    crowded = mesh.edges[np.bincount(mesh.triangle_edges.ravel()) > 2]
    if len(crowded):
        raise InputError(
            f"The mesh is not manifold: more than two faces meet at {len(crowded)} of its edges, "
            f"first between vertices {crowded[0, 0]} and {crowded[0, 1]}. "
            "Delete the inner faces there, or separate the sheets.",
            np.unique(crowded),
        )


def _faces_to_flip(mesh: Mesh) -> tuple[Bools, Ints]:
    """A closed part faces outwards; an open one faces the way that most of its area does.

    Also gives the vertices of the parts that have only one side.
    """
    count = len(mesh.triangles)
    edges = mesh.triangle_edges.ravel()
    one, other, clash = facing_sides(mesh)
    # Item 2 f is face f as it is, item 2 f + 1 is that face flipped; link those that agree.
    links = np.stack([2 * (one // 3), 2 * (other // 3) + clash], axis=1)
    as_given, flipped = connected_labels(np.vstack([links, links ^ 1]), 2 * count).reshape(-1, 2).T

    def lead(values: Floats) -> Floats:
        """The sum over the faces of a face's part that agree with it, less those that do not."""
        sums = np.bincount(as_given, values, 2 * count)
        return sums[as_given] - sums[flipped]

    on_rim = (np.bincount(edges)[mesh.triangle_edges] == 1).any(axis=1)
    open_part = np.isin(np.minimum(as_given, flipped), np.minimum(as_given, flipped)[on_rim])
    volumes = dot(mesh.vertices[mesh.triangles[:, 0]] - mesh.centroid, mesh.area_vectors)
    vote = np.where(open_part, lead(mesh.areas), lead(volumes))
    flip = (vote < 0) | ((vote == 0) & (as_given > flipped))
    return flip, np.unique(mesh.triangles[as_given == flipped])
