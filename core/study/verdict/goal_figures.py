"""Each goal in its own terms: a movement, a force, an angle, a stiffness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...design.goals.form import Form
from ...design.goals.soften import forces_at_rest
from ...errors import InputError
from ...numerics.arrays import Floats, norm, unit
from ...shell.solve.equilibrium import Equilibrium
from ...surface.tangents import project
from ..build.goals import build_goals
from ..model import Model
from ..result import Result
from .acting import Acting
from .goal_table import goal_terms, with_own_figures

_SLICES = 12  # of a region that bends


@dataclass(frozen=True)
class _Figure:
    reached: float
    unit: str
    wanted: float = np.nan


def with_goal_figures(model: Model, result: Result, equilibria: Sequence[Equilibrium]) -> Result:
    job = model.job
    if not any(goal.weight for goal in job.goals) or (result.load_fraction < 1).any():
        return result
    try:
        built = [goal for weight, goal in build_goals(model, result.target_modulus) if weight]
    except InputError:  # only an optimisation needs its goals to be sound
        return result
    figures = [
        _figure(goal, made, result, case, equilibria[case], Acting(job, result.cases[case]))
        for (goal, case), made in zip(goal_terms(job), built, strict=True)
    ]
    table = np.array([(each.reached, each.wanted, np.nan, np.nan) for each in figures])
    units = tuple(each.unit for each in figures)
    if forms := [goal for goal in built if isinstance(goal, Form)]:
        distances = np.zeros(result.displacement.shape[:2])
        for form in forms:
            distances[form.case] = norm(form.miss(equilibria[form.case]))[: len(result.vertices)]
        result = replace(result, form_distance=distances)
    return with_own_figures(job, replace(result, goal_figures=table, goal_units=units))


def _figure(
    goal: Any, made: Any, result: Result, case: int, end: Equilibrium, acting: Acting
) -> _Figure:
    """`made` is the optimiser's goal. A buckling factor and a modulus come from the result."""
    rest, moved = end.body.rest[:, :3], end.displacement[:, :3]
    if goal.kind == "lighten":
        return _Figure(result.mass, "kg")
    if goal.kind in ("match", "shape"):
        miss = moved[: len(made.target)] - made.target
        reached, wanted = (np.sqrt((made.weights * each**2).sum()) for each in (miss, made.target))
        return _Figure(reached, "m", wanted)
    if goal.kind == "form":
        return _Figure(np.sqrt(made.shares @ norm(made.miss(end)) ** 2), "m", made.size)
    if goal.kind == "bend":
        shares = made.positions.weights[:, 0]
        return _Figure(_curl(goal, shares, rest[: len(shares)], moved), "rad", goal.angle)
    if goal.kind == "distance":
        apart = made.weights @ (rest + moved)[: len(made.weights)]
        return _Figure(float(norm(apart)), "m", goal.distance)
    if goal.kind == "stiffness":
        travel = (made.weights * moved[: len(made.weights)]).sum()
        reached = goal.stiffness * made.travel / travel if travel else np.nan
        return _Figure(reached, "N/m", goal.stiffness)
    if goal.kind in ("stiffen", "soften") and not acting.job.tile:
        return _give(result, case, end, acting)
    if goal.kind in ("buckling", "modulus"):
        return _Figure(np.nan, "times" if goal.kind == "buckling" else "share")
    return _Figure(end.stored_energy()[0], "J")


def _give(result: Result, case: int, end: Equilibrium, acting: Acting) -> _Figure:
    """How far the loads move the part, or what it takes to move it."""
    moments = [load for load in acting.pushes if load.kind == "moment"]
    if acting.pushes and not moments:
        forces = forces_at_rest(end)
        return _Figure((forces * end.displacement).sum() / norm(forces[:, :3]).sum(), "m")
    energy = end.stored_energy()[0]
    if len(moments) == len(acting.pushes) > 0:
        return _Figure(2 * energy / sum(math.hypot(*load.vector) for load in moments), "rad")
    if not acting.pushes and acting.movers:
        items = [id(item) for item in (*acting.job.pins, *acting.job.loads)]
        totals = np.concatenate([result.reactions[case], result.load_totals[case]])
        for key, columns, name in (("move", slice(3), "N"), ("rotate", slice(3, 6), "N m")):
            ways = [(item, getattr(item, key, 0)) for item in acting.movers]
            if all(np.any(way) for _, way in ways):
                along = (totals[items.index(id(i)), columns] @ unit(np.array(w)) for i, w in ways)
                return _Figure(float(max(map(abs, along))), name)
    return _Figure(energy, "J")


def _curl(goal: Any, shares: Floats, rest: Floats, moved: Floats) -> float:
    """The turning of the region's centre line, in the plane of the wanted arc."""
    along = unit(np.array(goal.along))
    plane = along + 1j * unit(project(np.array(goal.towards), along))
    inside = np.flatnonzero(shares > 0)
    heights = rest[inside] @ along
    places = (heights - heights.min()) / np.ptp(heights)
    slices = np.unique(
        np.minimum(_SLICES * places + 1e-6, _SLICES - 1).astype(int), return_inverse=True
    )[1]
    weights = np.eye(slices.max() + 1)[slices].T * shares[inside]
    weights /= weights.sum(axis=1, keepdims=True)
    if len(weights) < 3:
        return np.nan
    before, after = (
        np.diff(weights @ (p[inside] @ plane)) for p in (rest, rest + moved[: len(rest)])
    )
    turns, middles = np.unwrap(np.angle(after / before)), np.convolve(weights @ places, [0.5, 0.5])
    return float((turns[-1] - turns[0]) / (middles[-2] - middles[1]))
