"""Simulating a job along its load path."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..errors import InputError, SolveError
from ..job.job import Job
from ..numerics.arrays import Floats
from ..numerics.at_once import at_once
from ..shell.solve.equilibrium import Collapse, Equilibrium, follow_load, unloaded
from ..shell.solve.straight_path import straight_path
from ..shell.solve.system import System
from ..shell.wall.body import Body
from ..stripes.layout import Pattern
from .bending_struts import fine_enough
from .buckling import with_buckling
from .build.load_cases import LoadCase
from .checks import checked
from .model import Model, studying
from .other_shapes import other_shape_warnings
from .result import Result
from .sizing.comparison import beside_plain
from .verdict.goal_figures import with_goal_figures
from .verdict.safety import judged


@dataclass(frozen=True, eq=False)
class _Path:
    """One load case from rest to its full load, or to where it collapsed."""

    end: Equilibrium
    fractions: list[float]
    displacements: list[Floats]
    totals: list[Floats]
    failure: str | None


def simulate(job: Job) -> Result:
    """Find the shell's equilibrium under each load case."""
    with studying(job):
        model = Model(job)
        model.part.check_solvable()  # before the stripes are solved
        model = fine_enough(model)
        result, ends = simulate_pattern(model, model.pattern)
        warnings = (*result.warnings, *other_shape_warnings(model, ends))
        result = beside_plain(model, result, ends)
        return replace(result, warnings=warnings, seconds=model.seconds)


def simulate_pattern(model: Model, layout: Pattern) -> tuple[Result, list[Equilibrium]]:
    body = model.body(layout)
    paths = at_once(partial(_follow, model, body), model.cases)
    ends = [path.end for path in paths]
    result = model.result(layout, ends)
    result = replace(
        result,
        curve_fraction=np.array([path.fractions for path in paths]),
        curve_displacement=np.array([path.displacements for path in paths]),
        curve_reactions=np.array([path.totals for path in paths])[:, :, : len(model.job.pins)],
    )
    if model.job.simulation.buckling:
        result = with_buckling(model, body, result)
    result = checked(model, layout, judged(model.job, model.part, result), ends)
    result = with_goal_figures(model, result, ends)
    failures = [path.failure for path in paths if path.failure]
    if failures:
        raise SolveError(
            " ".join(failures), replace(result, warnings=(*result.warnings, *failures))
        )
    return result, ends


def _follow(model: Model, body: Body, case: LoadCase) -> _Path:
    options, count = model.job.simulation, len(model.part.mesh.vertices)
    system = System(body, case.case)
    check_loaded(system, case)
    stops = np.linspace(0, 1, options.steps + 1).tolist()
    if options.steps > 2 and (path := straight_path(system)):
        shapes, total = [path.shape_at(each)[:count, :3] for each in stops], case.read(path.end)
        return _Path(path.end, stops, shapes, [each * total for each in stops], None)
    fractions, displacements = [0.0], [np.zeros((count, 3))]
    totals, failure = [np.zeros((len(case.gauges), 6))], None

    def record(equilibrium: Equilibrium) -> None:
        fractions.append(equilibrium.fraction)
        displacements.append(equilibrium.shape[:count, :3])
        totals.append(case.read(equilibrium))

    try:
        for end in follow_load(system, stops[1:]):
            record(end)
    except Collapse as collapse:
        end, failure = collapse.last or unloaded(system), f"{case.label}{collapse}"
        while len(fractions) <= options.steps:
            record(end)
    return _Path(end, fractions, displacements, totals, failure)


def check_loaded(system: System, case: LoadCase) -> None:
    rest = system.at_rest()
    forces = (load.act(rest.displacement, 1.0).force for load in system.loads)
    force = sum(forces, np.zeros_like(rest.displacement))
    if not case.driven and not (system.freedoms.jacobian(rest.pose, 0.0).T @ np.ravel(force)).any():
        raise InputError(
            f"{case.label}loads: every load is zero or acts only on what the pins hold, so "
            "nothing can move. Give the load a size, or move it off the pins.",
            np.flatnonzero(force[: len(system.body.cut.level_set)].any(axis=1)),
        )
