"""Refining the mesh where the stress peaks, until a finer one would not change the verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..design.problem import trial_effort
from ..errors import SolveError
from ..numerics.arrays import Bools, Floats, Ints, norm
from ..shell.solve.equilibrium import Equilibrium
from ..shell.solve.finer import solve_finer
from ..shell.solve.system import System
from ..shell.stress.fits import mesh_reaches
from ..shell.stress.gauges import gauge_radii
from ..shell.stress.measures import fields_of, material_fields, prepare_fields
from ..stripes.layout import Pattern
from ..surface.mesh import Mesh
from ..surface.offset import CREASE
from ..surface.refine.graded import Grading
from ..surface.rim_curves import rim_turns
from .model import Model
from .result import Result
from .verdict.acting import Acting
from .verdict.failure import limited_stresses, strengths
from .verdict.layers import layer_strengths
from .verdict.safety import judged

ROUNDS, PLACES = 3, 8  # at most so many solves, each of which refines at most so many places
MOST_VERTICES = 60_000
SETTLED = 0.04  # a peak that changes by less has settled
EVEN = 0.02  # a corner counts if the stress changes by this share of the peak over one edge
STEEP = 0.1  # a change of this share over one edge shows that the mesh is too coarse
# Stress is averaged over a radius. At a refined place, edges are this share of that radius.
EDGE, STRIPED_EDGE = 0.3, 0.15
# Away from such a place, edges grow by this share of the distance from it.
GROWTH, SLOW_GROWTH = 0.5, 0.3
RESOLVED = 1.4  # a mesh that averages stress over at most so many of those radii is fine enough
CORNER_POWER = 0.45  # at a corner, stress can rise as the refinement to this power
TOLERANCE = 1e-6  # of equilibria, in energy


def settled(model: Model, pattern: Pattern, result: Result, ends: Sequence[Equilibrium]) -> Result:
    """The result, with its stresses from a mesh that is refined wherever it could fail first."""
    if result.settled or not _can_settle(model, result):
        return result
    finer, effort, done = model, trial_effort(ends), False
    for round_ in range(ROUNDS + 1):
        places = _open_places(finer, ends)
        if (done := not len(places.places)) or round_ == ROUNDS:
            break
        trial = Model(model.job, part=finer.part.focused(places))
        body, before = trial.body(pattern), _peaks(finer, ends)
        systems = [System(body, each.case) for each in trial.cases]
        pairs = zip(systems, ends, strict=True)
        solves = [partial(solve_finer, *pair, TOLERANCE, effort) for pair in pairs]
        try:
            *ends, _ = trial.together(*solves, partial(prepare_fields, systems[0].body))
        except SolveError:
            break
        finer = trial
        if done := bool((np.abs(_peaks(finer, ends) - before) <= SETTLED * before).all()):
            break
    result = result if finer is model else replace(result, **finer.stress_fields(ends))
    return judged(model.job, model.part, replace(result, settled=done))


def _can_settle(model: Model, result: Result) -> bool:
    """Contact and a prestretch would have to be followed from rest again, and a tile's opposite
    edges must stay alike."""
    acting = [Acting(model.job, name) for name in result.cases]
    followed = model.job.tile or any(each.touches or each.released for each in acting)
    small = len(model.part.solved.mesh.vertices) <= MOST_VERTICES
    return bool(model.resolved and small and not followed and (result.load_fraction == 1).all())


def _used(model: Model, end: Equilibrium) -> Floats:
    """(ways to fail, n): the share of the strength. An unknown one counts as nearly used up."""
    job, fields = model.job, material_fields(end)
    stresses, limits = limited_stresses(job, fields.nominal.T).T, strengths(job)
    used = np.nan_to_num(stresses / limits[:, None])
    if job.shell and job.shell.up:
        used = np.vstack([used, np.nan_to_num(fields.layers[0] / layer_strengths(job)[:, None])])
    unknown = stresses[:2][np.isnan(limits[:2])]
    unknown /= np.maximum(unknown.max(axis=1, keepdims=True), 1e-300)
    return np.vstack([used, unknown * (used.max() or stresses.max())])


def _peaks(model: Model, ends: Sequence[Equilibrium]) -> Floats:
    fields_of(ends)  # all at once
    return np.array([_used(model, end).max() for end in ends])


def _could_reach(used: Floats, mesh: Mesh, corners: Bools, coarseness: Floats) -> Floats:
    """(n,): how high each stress could rise on a fine mesh, where 1 is the present peak."""
    at_ends = used[mesh.edges]
    falls = (at_ends - at_ends[:, ::-1]) * (at_ends > 0).all(axis=1)[:, None]
    fall, change = np.zeros((2, len(used)))
    np.maximum.at(fall, mesh.edges, falls)
    np.maximum.at(change, mesh.edges, np.abs(falls))
    # Away from corners, a peak is rounded off by about as much as it falls over an edge.
    rounded = (used + fall) * (fall > STEEP)
    return np.where(corners & (change > EVEN), used * coarseness**CORNER_POWER, rounded)


def _open_places(model: Model, ends: Sequence[Equilibrium]) -> Grading:
    """The places to refine next: the mesh is too coarse there, and the peak could lie there."""
    cut, radii = ends[0].body.cut, gauge_radii(model.shell)
    points, reaches, turns = cut.mesh.vertices, mesh_reaches(cut.mesh), rim_turns(cut.mesh)
    notches = turns.vertices[turns.angles > 0]
    corners = _corners(model, ends[0], notches)
    could = np.zeros(len(points))
    for used in (_used(model, end) for end in ends):
        for row in used[used.any(axis=1)] / (used.max() or 1):
            could = np.maximum(could, _could_reach(row, cut.mesh, corners, reaches / radii))
    could[reaches < RESOLVED * radii] = 0
    chosen: list[int] = []
    while len(chosen) < PLACES and could.max() >= 1:
        chosen.append(at := int(could.argmax()))
        # Two corners may lie close together, and each has its own peak.
        could[norm(points - points[at]) < np.where(corners, 0.4, 1.5) * reaches[at]] = 0
    beside = np.isin(cut.ends, chosen).any(axis=1) & corners[cut.ends].all(axis=1)
    places = np.vstack([points[chosen], cut.interpolate(points)[len(points) :][beside]])
    edge = STRIPED_EDGE if model.shell.finest < np.inf else EDGE  # cut prisms are less accurate
    # Stress falls off steeply from a hole or a notch, so the mesh must grow slowly there.
    notched = np.isin(chosen, notches).any()
    return Grading(
        np.inf,
        places,
        edge * np.concatenate([radii[chosen], radii[cut.ends[beside, 0]]]),
        SLOW_GROWTH if notched else GROWTH,
    )


def _corners(model: Model, end: Equilibrium, notches: Ints) -> Bools:
    """(n,): the vertices where stress can peak sharply. Those are folds, notches, and crossings of
    any two of these: the rim, a region's edge, and a band's edge.
    """
    part, cut, mesh = model.part.solved, end.body.cut, model.part.solved.mesh
    lines = np.zeros((3, len(mesh.vertices)), dtype=bool)
    lines[0, mesh.boundary] = True
    lines[1, cut.ends] = model.shell.finest < np.inf
    borders = np.zeros(len(mesh.vertices))
    for item in (*model.job.pins, *model.job.loads):
        inside = np.isin(np.arange(len(borders)), part.members(getattr(item, "region", "all")))
        border = mesh.edges[inside[mesh.edges].sum(axis=1) == 1]
        lines[2, border[inside[border]]] = True
    # A pin along the rim has its corners only where it ends.
    along = np.bincount(
        mesh.boundary[lines[2, mesh.boundary].all(axis=1)].ravel(), minlength=len(borders)
    )
    lines[0] &= along < 2
    lines[:2, notches] = True
    lines[:2, norm(model.shell.rest[:, 3:]) > CREASE / 2 * np.asarray(part.thickness)] = True
    return lines.sum(axis=0) > 1
