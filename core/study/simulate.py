"""Simulating a job along its load path."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..activity import counted
from ..errors import InputError, SolveError
from ..job.job import Job
from ..numerics.arrays import Floats
from ..numerics.at_once import together
from ..shell.solve.buckling import LinearResponse
from ..shell.solve.equilibrium import Collapse, Equilibrium, follow_load, unloaded
from ..shell.solve.straight_path import linear_response, straight_path
from ..shell.solve.system import System
from ..shell.stress.measures import prepare_fields
from ..shell.wall.body import Body
from ..stripes.layout import Pattern
from .bending_struts import fine_enough
from .buckling import buckling_of, with_bucklings
from .build.load_cases import LoadCase
from .checks import checked
from .model import Model, studying
from .other_shapes import other_shape_warnings
from .result import Result
from .sizing.comparison import beside_plain, solve_ahead, walls_beside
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
        body, walls = model.body(model.pattern), walls_beside(model)
        (result, ends), _ = model.together(
            partial(simulate_pattern, model, model.pattern, body),
            partial(solve_ahead, model, walls, body),
        )
        warnings = (*result.warnings, *other_shape_warnings(model, ends))
        result = beside_plain(model, result, ends, walls=walls)
        return replace(result, warnings=warnings, seconds=model.seconds)


def simulate_pattern(
    model: Model, layout: Pattern, body: Body | None = None
) -> tuple[Result, list[Equilibrium]]:
    body, options = body or model.body(layout), model.job.simulation
    systems = [_loaded(body, case) for case in model.cases]
    # One factorisation at rest serves a straight path and the buckling load.
    respond = linear_response if options.steps > 2 else lambda _: None
    linears = together(*counted("load cases begun", [partial(respond, each) for each in systems]))
    buckles = options.buckling and not model.job.tile
    triples = zip(model.cases, systems, linears, strict=True)
    bucklings = [partial(buckling_of, model, *each) for each in triples if buckles]
    (result, paths), found = model.together(
        partial(_followed, model, layout, systems, linears), partial(model.together, *bucklings)
    )
    ends = [path.end for path in paths]
    if buckles:
        result = judged(model.job, model.part, with_bucklings(model, found, result))
    result = with_goal_figures(model, result, ends)
    failures = [path.failure for path in paths if path.failure]
    if failures:
        raise SolveError(
            " ".join(failures), replace(result, warnings=(*result.warnings, *failures))
        )
    return result, ends


def _followed(
    model: Model, layout: Pattern, systems: list[System], linears: list[LinearResponse | None]
) -> tuple[Result, list[_Path]]:
    triples = zip(model.cases, systems, linears, strict=True)
    works: list[Callable[[], Any]] = [partial(_follow, model, *each) for each in triples]
    fits = [partial(prepare_fields, systems[0].body)] * model.resolved
    paths = model.together(*counted("load cases solved", works), *fits)[: len(works)]
    ends = [path.end for path in paths]
    result = replace(
        model.result(layout, ends),
        curve_fraction=np.array([path.fractions for path in paths]),
        curve_displacement=np.array([path.displacements for path in paths]),
        curve_reactions=np.array([path.totals for path in paths])[:, :, : len(model.job.pins)],
    )
    return checked(model, layout, result, ends), paths


def _loaded(body: Body, case: LoadCase) -> System:
    check_loaded(system := System(body, case.case), case)
    return system


def _follow(model: Model, case: LoadCase, system: System, linear: LinearResponse | None) -> _Path:
    options, count = model.job.simulation, len(model.part.mesh.vertices)
    stops = np.linspace(0, 1, options.steps + 1).tolist()
    if linear and (path := straight_path(system, linear)):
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
