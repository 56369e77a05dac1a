"""Optimising openwork, and its derivatives."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.design.goals.base import design_gradient
from diffstripes.core.design.problem import Design
from diffstripes.core.design.symmetry import Symmetry
from diffstripes.core.design.trim.densities import Densities
from diffstripes.core.fabrication.openwork import opening_radii
from diffstripes.core.shell.solve.newton import TIGHT
from diffstripes.core.study.build.problem import build_problem
from diffstripes.core.study.build.route import build_route
from diffstripes.core.study.laminate.own_mesh import as_laminate
from diffstripes.core.study.model import Model
from diffstripes.core.study.optimize import steps_of
from diffstripes.core.surface.mesh import Mesh
from gradient_jobs import assert_slope, noise
from openwork_jobs import lattice, pieces, solid_at

FLAT = {"kind": "hinge", "region": "all", "axes": "z"}
SPREAD = [{"kind": "gravity", "vector": [3, 2, -9]}, {"kind": "pressure", "value": -4.0}]


def bracket(**changes):
    usual = {
        "pins": [{"region": "root"}, FLAT],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, -1, 0]}],
        "goals": [{"kind": "stiffen"}],
        "optimizer": {"trim": True, "budget": 0.5},
    }
    return lattice(**usual | changes)


def test_a_trimmed_bracket_beats_the_plain_wall_of_its_mass():
    best = api.optimize(bracket(shell={"rim": 0}))
    wall = api.simulate(bracket(shell={"soft": "PLA", "thickness": "0.5 mm"}))
    assert best.energy < 0.9 * wall.energy and best.stiff_share < 0.505 and pieces(best) == 1
    assert solid_at(best, 0.5, np.linspace(0, 20, 41)).all() and not solid_at(best, 39, 19)


def test_a_budget_that_the_rims_use_up_is_refused():
    with pytest.raises(api.InputError, match="already take 52% of the area"):
        api.optimize(bracket(shell={"rim": "4 mm"}))


@pytest.mark.slow
def test_a_second_run_polishes_the_design():
    job = bracket(shell={"rim": 0})
    design, stages = api.design_job(job, api.optimize(job)), set()
    for best in steps_of(design, 26, compare=False):
        stages.add(best.stage)
    assert "polish" in stages and best.objective[-1] < 0.995 * best.objective[0]


def test_trimming_keeps_the_rim_and_the_largest_opening():
    job = bracket(shell={"rim": 0.0015, "largest_opening": 0.012}, optimizer={"trim": True})
    best = api.optimize(job)
    assert 2 * opening_radii(Mesh(best.vertices, best.triangles), best.level_set).max() <= 0.012
    assert solid_at(best, np.linspace(0, 40, 81), 18.7).all()
    assert best.objective[-1] < 0.9 * best.objective[0]
    assert best.stiff_share < best.start.stiff_share + 0.005


@pytest.mark.slow
@pytest.mark.full
def test_a_design_that_buckles_is_no_result():
    """The stiffest is a straight bar, which buckles sooner than one that is wide at its root."""

    def carried(force):
        job = bracket(
            mesh={"cells": [32, 16]},
            shell={"rim": 0},
            stripes={"spacing": 0.009},
            pins=[{"region": "root"}],
            loads=[{"kind": "force", "region": "tip", "vector": [-force, 0, 0]}],
            simulation={"buckling": True},
        )
        return force * api.optimize(job, 34).buckling_factor[0]

    too_much = 1.05 * carried(1.0)
    assert carried(too_much) >= too_much


@pytest.mark.parametrize("goal", [{"kind": "stiffen"}, {"kind": "buckling"}])
def test_the_gradient_by_the_level_set(goal):
    loads = [*SPREAD, {"kind": "force", "region": "tip", "vector": [-0.5, 0.1, 0]}]
    job = lattice(
        mesh={"cells": [20, 10]},
        stripes={"spacing": 0.013, "angle": 0.4},
        loads=loads,
        goals=[goal],
    )
    problem = build_problem(Model(job))
    problem.settings = replace(problem.settings, tolerance=TIGHT)
    pattern = problem.start.pattern

    def at(change):
        return Design(problem, replace(pattern, level_set=pattern.level_set + change))

    ends = at(0).equilibria
    by_rest = design_gradient(problem.scales, [problem.goals[0].measure(ends)], ends)
    assert_slope(lambda d: at(d).goal, ends[0].body.level_set_gradient(by_rest), 1e-4)


def test_the_light_shell_loads_only_what_is_there():
    model = Model(bracket(mesh={"cells": [20, 10]}, pins=[{"region": "root"}], loads=SPREAD))
    problem = build_problem(model)
    brief = build_route(model, cache(lambda: as_laminate(model)), problem, 1.0)._brief
    light = brief.fine()
    light.linearise()
    densities, values = Densities(brief, light, Symmetry(brief.mesh, [])), 0.6 + 0.1 * noise(231)

    def at(change):
        return densities.evaluate(values + change, 4.0, 2.5, problem.scales)

    assert_slope(lambda d: at(d).goal, at(0).by_values, 1e-5)
    stiff = np.ones(len(light.mesh.areas))
    whole, half = (light.values(light.laws.dense(stiff, share * stiff)) for share in (1, 0.5))
    assert half == pytest.approx(whole / 4)
