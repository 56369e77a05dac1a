"""Simulating a job along its load path, and checking the answer on a finer mesh."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, norm
from ..errors import InputError, SolveError
from ..shell.body import Body
from ..shell.buckling import Buckling, buckle
from ..shell.equilibrium import Collapse, Equilibrium, follow_load, unloaded
from ..shell.loads.contact import Contact
from ..shell.system import System
from ..stripes.layout import Pattern
from ..surface.limits import check_unknowns
from .build_cases import LoadCase
from .build_goals import build_goals
from .job import Job
from .model import Model
from .outputs import design_job
from .result import Result

TRUSTED_CHANGE = 0.05


@dataclass(frozen=True, eq=False)
class _Path:
    """One load case from rest to its full load, or to where it collapsed."""

    end: Equilibrium
    fractions: list[float]
    displacements: list[Floats]
    totals: list[Floats]
    buckling: Buckling | None
    failure: str | None


def simulate(job: Job) -> Result:
    """Find the shell's equilibrium under each load case."""
    model = Model(job)
    model.part.check_solvable(job)  # before the stripes are solved
    return _simulate(model, model.pattern)[0]


def verify(job: Job) -> Result:
    """Simulate, then again with every edge halved: the finer result, and how far it moved."""
    model = Model(job)
    mesh = model.part.mesh
    check_unknowns(len(mesh.vertices) + len(mesh.edges), mesh.parts.max() + 1)  # of the finer mesh
    coarse, coarse_ends = _simulate(model, model.pattern)
    fine_model = Model(design_job(job, coarse, model.part), subdivisions=1)
    # The very same interface: only the elements change.
    level_set = fine_model.part.carry(coarse.level_set, "level_set")
    fine, fine_ends = _simulate(fine_model, replace(fine_model.pattern, level_set=level_set))

    moved = norm(fine.displacement[:, : len(coarse.vertices)] - coarse.displacement).max(axis=1)
    change = moved / np.maximum(norm(fine.displacement).max(axis=1), 1e-300)
    energy_change = np.abs(fine.energy - coarse.energy) / np.maximum(fine.energy, 1e-300)
    warnings = list(coarse.warnings)
    if max(change.max(), energy_change.max()) > TRUSTED_CHANGE:
        warnings.append(
            f"On a mesh twice as fine the displacement moved by {change.max():.0%} and the energy "
            f"by {energy_change.max():.0%}. Refine the mesh before you trust the result."
        )
    goals = np.zeros((0, 2))
    if any(goal.weight for goal in job.goals):
        goals = np.transpose(
            [_goal_values(model, coarse_ends), _goal_values(fine_model, fine_ends)]
        )
    return replace(
        fine,
        displacement_change=change,
        energy_change=energy_change,
        verified_goals=goals,
        warnings=tuple(warnings),
        seconds=model.seconds,
    )


def _goal_values(model: Model, equilibria: list[Equilibrium]) -> list[float]:
    goals = build_goals(model, equilibria)
    return [goal.measure(equilibria).value for _, goal in goals]


def _simulate(model: Model, layout: Pattern) -> tuple[Result, list[Equilibrium]]:
    body, count = model.shell.cut(layout.level_set), len(layout.level_set)
    paths = [_follow(model, body, case) for case in model.cases]
    ends = [path.end for path in paths]
    result = model.result(layout, ends)
    result = replace(
        result,
        curve_fraction=np.array([path.fractions for path in paths]),
        curve_displacement=np.array([path.displacements for path in paths]),
        curve_reactions=np.array([path.totals for path in paths])[:, :, : len(model.job.pins)],
    )
    bucklings = [path.buckling for path in paths if path.buckling]
    if bucklings:
        factors = np.array([each.factor for each in bucklings])
        notes = [
            f"{_label(case)}The part buckles at about {factor:.0%} of this load. "
            "The result is a shape that it takes afterwards."
            for case, factor in zip(model.cases, factors, strict=True)
            if factor < 1
        ]
        result = replace(
            result,
            buckling_factor=factors,
            buckling_mode=np.array([each.mode[:count, :3] for each in bucklings]),
            warnings=(*result.warnings, *notes),
        )
    failures = [path.failure for path in paths if path.failure]
    if failures:
        raise SolveError(
            " ".join(failures), replace(result, warnings=(*result.warnings, *failures))
        )
    return result, ends


def _follow(model: Model, body: Body, case: LoadCase) -> _Path:
    options, count = model.job.simulation, len(body.cut.level_set)
    system = System(body, case.case)
    check_loaded(system, case)
    buckling = None
    if options.buckling and not model.job.tile:
        # Linear theory cannot know what will touch, so a case with contact has no factor.
        touches = any(isinstance(load, Contact) for load in case.case.loads)
        buckling = Buckling(np.inf, np.zeros_like(body.rest)) if touches else buckle(system)
    fractions, displacements = [0.0], [np.zeros((count, 3))]
    totals, failure = [np.zeros((len(case.gauges), 6))], None

    def record(equilibrium: Equilibrium) -> None:
        fractions.append(equilibrium.fraction)
        displacements.append(equilibrium.displacement[:count, :3])
        totals.append(case.read(equilibrium))

    try:
        for end in follow_load(system, np.linspace(0, 1, options.steps + 1)[1:].tolist()):
            record(end)
    except Collapse as collapse:
        end, failure = collapse.last or unloaded(system), f"{_label(case)}{collapse}"
        while len(fractions) <= options.steps:
            record(end)
    return _Path(end, fractions, displacements, totals, buckling, failure)


def check_loaded(system: System, case: LoadCase) -> None:
    rest = system.at_rest()
    forces = (load.act(rest.displacement, 1.0).force for load in system.loads)
    force = sum(forces, np.zeros_like(rest.displacement))
    if not case.driven and not (system.freedoms.jacobian(rest.pose, 0.0).T @ np.ravel(force)).any():
        raise InputError(
            f"{_label(case)}loads: every load is zero or acts only on what the pins hold, so "
            "nothing can move. Give the load a size, or move it off the pins.",
            np.flatnonzero(force[: len(system.body.cut.level_set)].any(axis=1)),
        )


def _label(case: LoadCase) -> str:
    return f'In the case "{case.name}": ' if case.name else ""
