"""A result's figures, written into the design's report."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import PropertyGroup

from ...core.numerics.arrays import norm
from ...core.study.result import Result
from ...core.study.verdict.goal_table import START, goal_words
from ...core.study.verdict.plain_words import mass_words
from .snapshot import Snapshot

_MOST_MARKS = 24


def write(report: PropertyGroup, result: Result, start: Result | None) -> None:
    report.stiff_share, report.dofs = result.stiff_share, result.dofs
    report.laminate = result.model != "stripes"
    report.banded = report.laminate or result.coarse_model == "laminate"
    report.seconds, report.warnings = result.seconds, "\n".join(result.warnings)
    changes = np.concatenate([result.displacement_change, result.energy_change])
    report.mesh_change = changes.max(initial=-1)
    report.regions.clear()
    for name, sizes in zip(result.regions, result.region_sizes, strict=True):
        region = report.regions.add()
        region.name, (region.area, region.length) = name, sizes
    report.stress_change = result.stress_change.max(initial=-1)
    report.cases.clear()
    for index, name in enumerate(result.cases):
        case = report.cases.add()
        case.name = name
        _write_case(case, result, index)
        if start and len(start.modulus):
            case.start_modulus = start.modulus[index]


def _write_case(case: PropertyGroup, result: Result, index: int) -> None:
    case.largest_displacement = norm(result.displacement[index]).max()
    for prop, values in {
        "load_fraction": result.load_fraction,
        "energy": result.energy,
        "largest_strain": result.strain,
        "largest_stress": result.stress,
        "buckling_factor": np.nan_to_num(result.buckling_factor, posinf=-1),
        "direction": result.directions,
        "modulus": result.modulus,
        "target_modulus": result.target_modulus,
    }.items():
        if len(values):
            setattr(case, prop, np.max(values[index]))
    for totals in result.reactions[index].tolist():
        reaction = case.reactions.add()
        reaction.force, reaction.moment = totals[:3], totals[3:]
    if len(result.curve_fraction):
        largest = norm(result.curve_displacement[index]).max(axis=1)
        for fraction, displacement in zip(result.curve_fraction[index], largest, strict=True):
            point = case.curve.add()
            point.fraction, point.displacement = fraction, displacement


def write_verdict(report: PropertyGroup, result: Result, snapshot: Snapshot) -> None:
    for index, (case, verdict) in enumerate(zip(report.cases, result.verdict, strict=False)):
        case.verdict, case.caveats = verdict, result.caveats[index]
        case.safety_factor = np.nan_to_num(result.safety_factor[index], posinf=1e38)
        if result.fails_first[index]:
            place = result.vertices[result.weakest_vertex[index]]
            case.weakest_vertex = norm(result.vertices[snapshot.rows] - place).argmin()
    marked = result.misfit_vertices[:: len(result.misfit_vertices) // _MOST_MARKS + 1].astype(int)
    own = (norm(result.vertices[snapshot.rows] - each).argmin() for each in result.vertices[marked])
    report.misfits = " ".join(map(str, own))
    report.mass, report.plain_wins = np.nan_to_num(result.mass), bool(result.plain_wins)
    report.comparison = "\n".join(mass_words(result))
    report.goals.clear()
    for lines, figures in zip(goal_words(snapshot.job, result), result.goal_figures, strict=False):
        goal = report.goals.add()
        goal.verdict, goal.rivals = "\n".join(lines), " ".join(map(repr, figures[START:].tolist()))


def with_earlier_rivals(report: PropertyGroup, result: Result) -> Result:
    """With the figures of the start and of straight stripes, from the result that is shown."""
    earlier = [goal.rivals.split() for goal in report.goals if goal.rivals]
    if not earlier or len(earlier) != len(result.goal_figures):
        return result
    table = np.hstack([result.goal_figures[:, :START], np.array(earlier, dtype=float)])
    return replace(result, goal_figures=table)


def write_history(report: PropertyGroup, result: Result, earlier: Sequence[Result]) -> None:
    report.free_gain = -1 if result.free_gain is None else result.free_gain
    report.iterations = result.iterations
    report.steps.clear()
    for objective in result.objective:
        report.steps.add().objective = objective
    known = len(result.history) and np.isfinite(result.history).all()
    report.charted, report.chart_unit = (
        (result.charted, result.goal_units[0]) if known else ("", "")
    )
    report.chart = " ".join(f"{each:.6g}" for each in result.history)
    report.kept_steps.clear()
    for each in earlier:
        report.kept_steps.add().step = len(each.objective) - 1
