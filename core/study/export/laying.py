"""How to lay a part on the bed: the direction that is best for strength, support and footing.

    score = ln(safety factor) − support + ln(footing) / 4

Strength and footing count for less once there is enough of them.
A direction in which the layers hold always comes before one in which they do not.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...fabrication.bed.overhangs import Overhangs
from ...fabrication.bed.resting import resting_directions
from ...fabrication.bed.stance import Stance, stance
from ...job.export_options import ExportOptions
from ...job.job import Job
from ...numerics.arrays import Floats, unit
from ...surface.mesh import Mesh
from ..verdict.caveats import AMPLE
from ..verdict.failure import wanted_factor
from ..verdict.safety_words import THIN_MARGIN
from .bed_words import beside_given, layer_notes, stance_notes, way_text
from .fabricate import Fabrication, fabricate
from .layer_trials import LayerTrials

ANY_SUPPORT, ALL_SUPPORT = 0.1, 3.0  # what some support costs, and support under all the surface
FOOTING, BROAD = 0.25, 0.04  # the weights of a foot that is too small, and of any larger foot
SPARE = 0.3  # the weight of strength beyond twice what is needed
LEANING = 0.01  # settles ties
BETTER = 0.1  # by which another direction must beat the one that the job has
MOST_SETTLED = 3  # directions, of which each is tried only if the one before then fails
DIGITS = 6  # of a direction, which leaves a metre's length level within a micrometre


@dataclass(frozen=True)
class Laying:
    """A way to lay the part on the bed."""

    up: tuple[float, ...]  # for `shell.up`
    layer_factor: float  # the safety factor of the layers: infinite if unloaded, NaN if unknown
    support_area: float  # m², as seen from the bed
    standing_area: float  # m², of the first layer
    height: float  # metres
    is_set: bool  # whether the job has this direction already
    notes: tuple[str, ...]


def lay_on_bed(job: Job, nozzle: Any = None) -> Laying:
    """Propose the direction in which to build the part. `job.built_along(up)` accepts it."""
    options = ExportOptions.read({"nozzle": nozzle}, job)
    if not has_a_choice(job):
        raise InputError(
            "loads: a prestretched fabric lies flat on the bed, so there is no direction to choose."
        )
    return proposal(job, options, fabricate(job, options))[0]


def has_a_choice(job: Job) -> bool:
    return not job.prestretched


def proposal(job: Job, options: ExportOptions, made: Fabrication) -> tuple[Laying, Stance]:
    solid, leaning, given = made.outside, _leaning(made.wall.mesh), made.stance
    overhangs = Overhangs(solid)
    ups = resting_directions(solid, leaning).round(DIGITS) + 0.0
    stances = [stance(overhangs, unit(up), options.layer) for up in ups]
    stances += [given] if given else []
    trials, wanted = LayerTrials(job, [each.up for each in stances]), wanted_factor(job)
    eases = np.array([_ease(each, solid) + LEANING * each.up @ leaning for each in stances])
    eases[-1] += BETTER * bool(given)
    for _ in range(MOST_SETTLED):
        trials.settle(index := _best(trials, eases, wanted))
        if not trials.factors[index] < min(max(wanted, 1), trials.others):
            break
    layers, why_not = trials.factors, trials.why_not
    best = stances[index]

    kept = best is given
    up = tuple((best.up if kept else ups[index]).tolist())
    notes = [f"{'It is built' if kept else 'Build it'} with {way_text(best.up)} up."]
    notes += [why_not] if why_not else layer_notes(layers[index], layers.min(), wanted)
    if given and not kept:
        notes.append(beside_given(given, layers[-1]))
    figures = float(layers[index]), best.support_area, best.standing_area, best.height
    return Laying(up, *figures, kept, (*notes, *stance_notes(best))), best


def _best(trials: LayerTrials, eases: Floats, wanted: float) -> int:
    factors = np.nan_to_num(np.minimum(trials.factors, trials.others), nan=AMPLE).clip(1e-9, None)
    enough = 2 * max(wanted, THIN_MARGIN)
    spare = np.log(factors.clip(enough, max(AMPLE, enough)))
    scores = eases + np.log(factors.clip(max=enough)) + SPARE * spare
    for needed in (1, wanted):
        if (holds := (factors >= min(needed, trials.others)) & (scores > -np.inf)).any():
            scores[~holds] = -np.inf
    return int(scores.argmax())


def _ease(way: Stance, solid: Mesh) -> float:
    support = (
        ANY_SUPPORT * way.unsupported.any() + ALL_SUPPORT * way.support_area / solid.areas.sum()
    )
    foot = np.log(max(way.footing, 1e-3))
    return float(FOOTING * min(foot, 0) + BROAD * foot - support)


def _leaning(mesh: Mesh) -> Floats:
    """A direction that turns with the part: the normals' side up, and the first vertex down."""
    away = unit(mesh.centroid - mesh.vertices[mesh.triangles[0]].mean(axis=0))
    return unit(3 * mesh.area_vectors.sum(axis=0) / mesh.areas.sum() + away)
