"""From a job's [[goals]] to the optimiser's."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any

import numpy as np

from ...design.goals.base import Goal
from ...design.goals.bend import bend_goal
from ...design.goals.buckling import Buckling
from ...design.goals.distance import Distance
from ...design.goals.form import Form
from ...design.goals.give import Give
from ...design.goals.mass import Mass
from ...design.goals.match import Match
from ...design.goals.modulus import Modulus
from ...design.goals.soften import Soften
from ...design.goals.stiffen import Stiffen
from ...errors import InputError
from ...job.kinds import goals
from ...numerics.arrays import Floats, norm, unit
from ...shell.loads.contact import Contact
from ...shell.loads.moment import Moment
from ...shell.solve.equilibrium import Equilibrium
from ...shell.solve.system import Case
from ...shell.supports.base import axis_mask
from ...shell.supports.grip import Grip
from ...shell.wall.patch import vertex_shares
from ...surface.mesh import Mesh
from ...surface.tangents import project
from ..model import Model
from ..part.part import Part
from ..part.target_shapes import target_points
from .load_cases import LoadCase


@dataclass(frozen=True, eq=False)
class _Setting:
    """What a goal is built for."""

    model: Model
    part: Part
    case: LoadCase
    number: int

    def shares(self, region: str) -> Floats:
        return vertex_shares(
            self.part.mesh, self.part.region(region), self.model.shell.mean_thickness
        )

    def match(self, region: str, axes: str, target: Floats) -> Goal:
        return Match(np.outer(self.shares(region), axis_mask(axes)), target, self.number)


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


def build_goals(model: Model, target_moduli: Floats) -> list[tuple[float, Goal]]:
    """Each goal with its weight, once for every load case that it applies to."""
    built: list[tuple[float, Goal]] = []
    part = model.part.solved
    for index, goal in enumerate(model.job.goals):
        if isinstance(goal, goals.Modulus):
            assert model.job.tile is not None
            if len(target_moduli):
                built.append((goal.weight, Modulus(target_moduli, model.job.tile.strain)))
            continue
        if isinstance(goal, goals.Lighten):
            built.append((goal.weight, Mass()))
            continue
        settings = [_Setting(model, part, case, n) for n, case in enumerate(model.cases)]
        chosen = [each for each in settings if goal.case in (None, each.case.name)]
        try:
            built += [(goal.weight / len(chosen), _build(goal, each)) for each in chosen]
        except InputError as error:
            raise InputError(f"goals[{index}].{error}", error.vertices) from None
    return built


@singledispatch
def _build(goal: Any, on: _Setting) -> Goal:
    raise NotImplementedError(goal)


def _check_one_meaning(case: LoadCase) -> None:
    if case.pushed and case.driven:
        raise InputError(
            "kind: stiffness has no single meaning where a load and a given movement act at once. "
            "Put them into separate load cases, or use a match goal."
        )


@_build.register
def _stiffen(goal: goals.Stiffen, on: _Setting) -> Goal:
    _check_one_meaning(on.case)
    return Stiffen(on.number, on.case.driven)


@_build.register
def _soften(goal: goals.Soften, on: _Setting) -> Goal:
    _check_one_meaning(on.case)
    # A moment's forces at rest do less work beyond a quarter turn, while its energy keeps rising.
    if on.case.driven or any(isinstance(load, Moment) for load in on.case.case.loads):
        return Stiffen(on.number, not on.case.driven)
    return Soften(on.number)


@_build.register
def _relax(goal: goals.Relax, on: _Setting) -> Goal:
    return Stiffen(on.number, driven=False)


@_build.register
def _match(goal: goals.Match, on: _Setting) -> Goal:
    mesh, region = on.part.mesh, on.part.region(goal.region)
    if isinstance(goal.displacement, np.ndarray):
        target = on.part.carry(goal.displacement, "displacement")
    else:
        target = np.tile(goal.displacement, (len(mesh.vertices), 1))
    if goal.ramp is not None:
        progress = _progress(mesh, region, np.array(goal.ramp), "ramp")
        target = target + progress[:, None] * (np.array(goal.end_displacement) - target)
    return on.match(goal.region, goal.axes, target)


@_build.register
def _shape(goal: goals.Shape, on: _Setting) -> Goal:
    target = target_points(goal.mesh, on.part) - on.part.mesh.vertices
    return on.match(goal.region, goal.axes, target)


@_build.register
def _form(goal: goals.Form, on: _Setting) -> Goal:
    assert goal.mesh is not None
    mesh = on.part.mesh
    shares = mesh.vertex_areas / mesh.areas.sum()
    return Form(shares, mesh.vertices, target_points(goal.mesh, on.part), on.number)


@_build.register
def _bend(goal: goals.Bend, on: _Setting) -> Goal:
    mesh, along = on.part.mesh, unit(np.array(goal.along))
    frame = np.array([along, unit(project(np.array(goal.towards), along))])
    _progress(mesh, on.part.region(goal.region), along, "along")  # refuses a region of no length
    shares = on.shares(goal.region)
    return bend_goal(mesh.vertices, shares, frame, goal.angle, goal.stretch, on.number)


def _progress(mesh: Mesh, region: Any, direction: Floats, key: str) -> Floats:
    """From 0 to 1 across a region."""
    height = mesh.vertices @ unit(direction)
    length = float(np.ptp(height[region]))
    if length < 1e-6 * mesh.size:
        raise InputError(
            f"{key}: the region has no extent in this direction. Give one that runs along it."
        )
    return (height - height[region].min()) / length


@_build.register
def _distance(goal: goals.Distance, on: _Setting) -> Goal:
    return Distance(on.shares(goal.region) - on.shares(goal.other_region), goal.distance, on.number)


@_build.register
def _stiffness(goal: goals.Stiffness, on: _Setting) -> Goal:
    region = on.part.region(goal.region)
    plain = on.model.shell.plain()
    still = np.zeros_like(plain.rest)
    pushes = (load for load in on.case.case.loads if not isinstance(load, Contact))
    forces = sum((load.on(plain).act(still, 1.0).force for load in pushes), still)[region, :3]
    total = forces.sum(axis=0)
    if norm(total) <= 1e-6 * norm(forces).sum():
        raise InputError(
            f'region: no net load acts on "{goal.region}", so it has no stiffness to measure. '
            "Load it, or use a match goal.",
            region,
        )
    weights = np.outer(on.shares(goal.region), unit(total))
    return Give(weights, float(norm(total)) / goal.stiffness, on.number)


def has_buckling_gradient(case: Case) -> bool:
    turning = (
        each.turns if isinstance(each, Grip) else np.any(getattr(part, "rotate", 0))
        for each in case.supports
        for part in getattr(each, "seams", [each])
    )
    return not (any(turning) or any(isinstance(load, Moment | Contact) for load in case.loads))


@_build.register
def _buckling(goal: goals.Buckling, on: _Setting) -> Goal:
    if not has_buckling_gradient(on.case.case):
        raise InputError(
            "kind: a buckling goal does not work with moments, contact or pins that turn. "
            'Use forces, pressure or a moved pin, and give grips turns = "none".'
        )
    return Buckling(on.number)
