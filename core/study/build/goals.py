"""From a job's [[goals]] to the optimiser's measures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...design.goals.base import Goal
from ...design.goals.miss import Miss
from ...errors import InputError
from ...job import kinds
from ...job.job import Job
from ...job.mesh_table import MeshSource
from ...numerics.arrays import Floats, Ints
from ...shell.solve.equilibrium import Equilibrium
from ...shell.wall.patch import vertex_shares
from ...surface.mesh import Mesh
from ..model import Model
from ..part.target_shapes import target_points
from ..verdict.acting import Acting


@dataclass(frozen=True, eq=False)
class Site:
    """The model in one load case. The goals' own `Site` says what each answer means."""

    model: Model
    case: int
    target_moduli: Floats

    @property
    def job(self) -> Job:
        return self.model.job

    @property
    def mesh(self) -> Mesh:
        return self.model.part.solved.mesh

    @property
    def acting(self) -> Acting:
        return Acting(self.job, self.job.cases[self.case])

    @property
    def pushed(self) -> bool:
        return self.model.cases[self.case].pushed

    @property
    def driven(self) -> bool:
        return self.model.cases[self.case].driven

    def region(self, name: str) -> Ints:
        return self.model.part.solved.region(name)

    def shares(self, region: str) -> Floats:
        return vertex_shares(self.mesh, self.region(region), self.model.shell.mean_thickness)

    def carry(self, given: Floats, key: str) -> Floats:
        return self.model.part.solved.carry(given, key)

    def target_points(self, shape: MeshSource) -> Floats:
        return target_points(shape, self.model.part.solved)

    def forces_on(self, region: str) -> Floats:
        plain, loads = self.model.shell.plain(), self.model.cases[self.case].pushes
        still = np.zeros_like(plain.rest)
        forces = sum((load.on(plain).act(still, 1.0).force for load in loads), still)
        return forces[self.region(region), :3]

    def miss(self, of: Callable[[Floats, Floats], tuple[float, Floats, Floats]]) -> Goal:
        return Miss(of, len(self.mesh.vertices), self.case)


def goal_sites(model: Model, target_moduli: Floats) -> Iterator[tuple[kinds.Goal, Site]]:
    """Each goal once for every load case that it is measured in."""
    job = model.job
    for goal in job.goals:
        for name in job.cases_of(goal):
            yield goal, Site(model, 0 if name is None else job.cases.index(name), target_moduli)


def build_goals(model: Model, target_moduli: Floats) -> list[tuple[float, Goal]]:
    """The weight and the measure for each of `goal_sites`."""
    job, built = model.job, []
    model.cases  # noqa: B018 - an error in a pin or a load must not be blamed on a goal
    for goal, site in goal_sites(model, target_moduli):
        try:
            built.append((goal.weight / len(job.cases_of(goal)), goal.build(site)))
        except InputError as error:
            index = [each is goal for each in job.goals].index(True)
            raise InputError(f"goals[{index}].{error}", error.vertices) from None
    return built


def check_goals(model: Model) -> None:
    """Find what is wrong with the goals before anything is solved."""
    if not any(goal.weight for goal in model.job.goals):
        raise InputError('goals: there is nothing to optimise for. Add a goal, such as "stiffen".')
    build_goals(model, np.zeros(0))


def goal_values(
    model: Model, equilibria: Sequence[Equilibrium], target_moduli: Floats, weighted: bool = False
) -> list[float]:
    """With `weighted`, only of the goals that count."""
    built = build_goals(model, target_moduli)
    return [goal.measure(equilibria).value for weight, goal in built if weight or not weighted]
