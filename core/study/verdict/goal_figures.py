"""Each goal in its own terms: a movement, a force, an angle, a stiffness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...design.goals.soften import forces_at_rest
from ...errors import InputError
from ...job.kinds.goals import Figure
from ...numerics.arrays import Floats, norm, unit
from ...shell.solve.equilibrium import Equilibrium
from ..build.goals import Site, build_goals, goal_sites
from ..model import Model
from ..result import Result
from .goal_table import with_own_figures


def with_goal_figures(model: Model, result: Result, equilibria: Sequence[Equilibrium]) -> Result:
    terms = [(goal, site) for goal, site in goal_sites(model, result.target_modulus) if goal.weight]
    if not terms or (result.load_fraction < 1).any():
        return result
    try:
        built = [each for weight, each in build_goals(model, result.target_modulus) if weight]
    except InputError:  # only an optimisation needs its goals to be sound
        return result
    figures = []
    distances = np.zeros(result.displacement.shape[:2] if model.job.forms else 0)
    for (goal, site), measure in zip(terms, built, strict=True):
        outcome = _Outcome(site, result, equilibria[site.case])
        figures.append(goal.figure(site, outcome))
        if goal.forms:
            distances[site.case] = norm(measure.miss(outcome.moved))[: len(result.vertices)]  # type: ignore[attr-defined]
    result = replace(
        result,
        goal_figures=np.array([(each.reached, each.wanted, np.nan, np.nan) for each in figures]),
        goal_units=tuple(each.unit for each in figures),
        form_distance=distances,
        charted=figures[0].name,
        charted_power=figures[0].power,
    )
    return with_own_figures(model.job, result)


@dataclass(frozen=True, eq=False)
class _Outcome:
    """The goals' own `Outcome` says what each answer means."""

    site: Site
    result: Result
    end: Equilibrium

    @property
    def rest(self) -> Floats:
        return self.end.body.rest[: len(self.site.mesh.vertices), :3]

    @property
    def moved(self) -> Floats:
        return self.end.displacement[: len(self.site.mesh.vertices), :3]

    @property
    def energy(self) -> float:
        return self.end.stored_energy()[0]

    def give(self) -> Figure:
        pushes = self.site.acting.pushes
        if pushes and not any(load.twists for load in pushes):
            forces = forces_at_rest(self.end)
            along = (forces * self.end.displacement).sum() / norm(forces[:, :3]).sum()
            return Figure("Movement of the loaded area", along, "m", power=1)
        if pushes and all(load.twists for load in pushes):
            turn = 2 * self.energy / sum(math.hypot(*load.vector) for load in pushes)
            return Figure("Turn", turn, "rad", power=1)
        resistance = None if pushes else self._resistance()
        return resistance or Figure("Stored energy", self.energy, "J", power=1 if pushes else -1)

    def _resistance(self) -> Figure | None:
        """The largest force or moment that a given movement takes, if all are of one sort."""
        job, case, movers = self.site.job, self.site.case, self.site.acting.movers
        items = [id(item) for item in (*job.pins, *job.loads)]
        totals = np.concatenate([self.result.reactions[case], self.result.load_totals[case]])
        for key, columns, name in (("move", slice(3), "N"), ("rotate", slice(3, 6), "N m")):
            ways = [(item, getattr(item, key, 0)) for item in movers]
            if ways and all(np.any(way) for _, way in ways):
                along = (totals[items.index(id(i)), columns] @ unit(np.array(w)) for i, w in ways)
                return Figure("Resistance", float(max(map(abs, along))), name, power=-1)
        return None
