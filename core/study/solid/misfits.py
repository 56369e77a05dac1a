"""Warning where the simulated wall differs from the user's solid, at a place that bears load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...numerics.arrays import Bools, Floats, Ints, dot
from ...shell.solve.equilibrium import Equilibrium
from ...shell.wall.notches import Corners
from ...surface.closest import FaceTree, rim_tree
from ...surface.mesh import Mesh
from ...surface.places import place_text
from ...surface.solids.chords import spread_points
from ...surface.solids.details import Details, folded

MOVEMENT, STRESS = 0.07, 0.15  # smaller errors than these are not warned of
SAME_WALL = 0.03  # beyond this, the job asks for another thickness than the solid's
_ESTIMATE = 1.5  # the most by which a corner's stress was too low, against tetrahedra
_WIDE = 12  # times a cavity's cover is thick
_PROBES = 1500
_HOLE = 3.0  # times the stress, beside a hole that the wall lacks


@dataclass(frozen=True, eq=False)
class Misfit:
    sentence: str
    points: Floats


@dataclass(frozen=True, eq=False)
class Survey:
    """The solid's sections under points of the sheet, each over the wall's."""

    points: Floats
    areas: Floats
    faces: Ints
    weights: Floats
    bearing: (
        Floats  # (2, k): the stiffness of what bears load across a step: in stretch, in bending
    )
    whole: Floats  # (2, k): the same along it
    along: Floats  # (k, 3): the nearest step's direction

    beside: Ints  # the nearest point at which the wall is whole
    covers: Floats  # (k, 3) the points that lie over a wide cavity

    @staticmethod
    def of(details: Details, sheet: Mesh, thickness: Floats | float) -> "Survey | None":
        usual, marks = details.sounder.usual, details.landmarks
        points = np.vstack([spread_points(sheet, _PROBES * (1 + 3 * bool(len(marks))))[1], marks])
        spread = len(points) - len(marks)
        areas = np.where(np.arange(len(points)) < spread, sheet.areas.sum() / spread, 0)
        faces, weights = FaceTree(sheet).closest(points)
        corners = sheet.triangles[faces]
        wall = dot(np.broadcast_to(thickness, len(sheet.vertices))[corners], weights)
        found = details.sounder.at(points, np.einsum("kc,kci->ki", weights, sheet.mitres[corners]))
        bearing = np.diff(details.bearing(points, found), axis=0)[0] / wall
        if not found.sure.any() or abs(np.median(bearing[found.sure]) - 1) > SAME_WALL:
            return None
        absent = ~found.found
        if len(sheet.boundary) and absent.any():
            absent[absent] = rim_tree(sheet).distances(points[absent]) > 0.6 * usual
        kept = (found.sure | absent) & ~folded(sheet)[faces]
        bearing = np.where(absent, _HOLE**-0.5, bearing)
        filled = (found.thickness - found.hollow) / wall
        hollow = found.hollow > 1e-3 * usual
        across = np.array([np.where(hollow, filled, bearing), bearing**3])
        whole = np.maximum([filled, (found.bending_thickness / wall) ** 3], across)
        covers = _wide_covers(points, hollow, found.thickness - found.hollow)
        roots = details.roots
        along = roots.along[KDTree(roots.feet).query(points)[1]] if len(roots.feet) else 0 * points
        places = points[kept], areas[kept], faces[kept], weights[kept]
        plain = np.flatnonzero(((whole[1] < 1.05) & (wall > 0.95 * usual))[kept])
        beside = np.arange(kept.sum())
        if len(plain):
            beside = plain[KDTree(places[0][plain]).query(places[0])[1]]
        return Survey(*places, across[:, kept], whole[:, kept], along[kept], beside, covers)


def _wide_covers(points: Floats, hollow: Bools, filled: Floats) -> Floats:
    if hollow.all() or not hollow.any():
        return points[hollow]
    spans = 2 * KDTree(points[~hollow]).query(points[hollow])[0]
    return points[hollow] if (spans > _WIDE * filled[hollow] / 2).any() else points[:0]


def misfits(
    survey: Survey, sheet: Mesh, ends: Sequence[Equilibrium], stiffness: Floats, used: Floats
) -> Iterator[Misfit]:
    """`stiffness` (n,) is the wall's in stretch, and `used` (cases, n) the share of strength."""
    corners = sheet.triangles[survey.faces]
    softer, stiffer, weaker = np.zeros((3, len(survey.points)))
    weights = survey.areas * dot(stiffness[corners], survey.weights)
    for end, stress in zip(ends, used, strict=True):
        strains = _strains(end, sheet, survey.faces)
        sizes = (strains**2).sum(axis=(2, 3))
        total = np.maximum(sizes.sum(axis=0), 1e-300)
        energies = weights * total / max(float(weights @ total), 1e-300)
        along = np.einsum("ki,lkij,kj->lk", survey.along, strains, survey.along) ** 2
        give = energies * ((sizes - along) / total * (1 / survey.bearing - 1)).sum(axis=0)
        # What is left out would move with the whole wall, and not with the ramp under it.
        follows = np.minimum(along, total[survey.beside])
        hold = energies * (follows / total * (survey.whole - 1)).sum(axis=0)
        softer, stiffer = max(softer, give - hold, key=sum), max(stiffer, hold - give, key=sum)
        across = 1 - along.sum(axis=0) / total
        raised = dot(stress[corners], survey.weights) / survey.bearing[1] ** (2 / 3 * across)
        weaker = np.maximum(weaker, raised / max(stress.max(), 1e-300))
    if weaker.max(initial=0) > 1 + STRESS:
        at = survey.points[weaker > 1 + STRESS]
        yield Misfit(
            f"The solid is thinner {place_text(at)} than the wall that could be simulated, so the "
            f"safety factor may be as low as {1 / weaker.max():.0%} of the one shown. Make that "
            "detail wider or shallower, or simulate a smaller piece of the part.",
            at,
        )
    if len(survey.covers):
        yield Misfit(
            f"The cavity {place_text(survey.covers)} is wide, and its thin covers could dent or "
            "buckle by themselves, which is not simulated. Divide it with walls, or fill it.",
            survey.covers,
        )
    for errors, lacks, moves in (
        (softer, "is hollow or thinner", "more"),
        (stiffer, "has material that the simulation leaves out", "less"),
    ):
        if errors.sum() > MOVEMENT:
            order = np.argsort(-errors)
            at = survey.points[
                order[: 1 + np.argmax(np.cumsum(errors[order]) > 0.8 * errors.sum())]
            ]
            share = errors.sum() if moves == "more" else 1 - 1 / (1 + errors.sum())
            yield Misfit(
                f"The solid {lacks} {place_text(at)}, so the real part may move up to {share:.0%} "
                f"{moves} than shown.",
                at,
            )


def rough_corners(corners: Corners, sheet: Mesh, used: Floats) -> Iterator[Misfit]:
    """Where the estimate for a pocket's corner could decide the safety factor."""
    around = KDTree(sheet.vertices).query(corners.feet, k=3)[1]
    shares = (
        used[:, around].max(axis=2) / np.maximum(used.max(axis=1, keepdims=True), 1e-300)
    ).max(axis=0)
    if _ESTIMATE * shares.max() > 1 + STRESS:
        place, share = place_text(corners.places[[shares.argmax()]]), 1 / _ESTIMATE / shares.max()
        yield Misfit(
            f"The stress in the sharp corner {place} is only estimated, and the safety factor may "
            f"be as low as {share:.0%} of the one shown. Round that corner, or leave that margin.",
            corners.places[_ESTIMATE * shares > 1 + STRESS],
        )


def _strains(end: Equilibrium, sheet: Mesh, faces: Ints) -> Floats:
    """(2, k, 3, 3): the stretch of these faces, and their bending, scaled to the same energy."""
    corners, slopes = sheet.triangles[faces], sheet.hat_gradients[faces]
    rest = end.body.rest[corners].reshape(-1, 3, 2, 3)
    metrics = []
    for nodes in (rest, rest + end.shape[corners].reshape(rest.shape)):
        middle, director = np.einsum("kcli,kcj->lkij", nodes, slopes)
        mixed = middle.swapaxes(1, 2) @ director
        metrics.append([middle.swapaxes(1, 2) @ middle, (mixed + mixed.swapaxes(1, 2)) / 3**0.5])
    return np.subtract(metrics[1], metrics[0]) / 2
