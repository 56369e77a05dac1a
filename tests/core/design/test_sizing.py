"""Choosing a wall's sizes: for the least mass, and for other goals."""

import json
from dataclasses import replace

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.design.sizing.sizes import printable
from diffstripes.core.design.travel import TravelLimit
from diffstripes.core.shell.solve.equilibrium import solve
from diffstripes.core.study.model import Model
from diffstripes.core.study.verdict.goal_table import targets_met
from rib_jobs import DENSITY, LIGHTEN, MM, PLASTIC, RIBS, STRENGTH, YOUNG, strip, travel

LENGTH, WIDTH = 60 * MM, 16 * MM
ANY = {"thickness": [0.4 * MM, 8 * MM]}


def for_travel(load, most):
    return (4 * load * LENGTH**3 / (YOUNG * WIDTH * most)) ** (1 / 3)


def for_stress(load, factor):
    return (6 * load * LENGTH * factor / (WIDTH * STRENGTH)) ** 0.5


def pushing(newtons, **more):
    return {"kind": "force", "region": "tip", "vector": [0, 0, -newtons], **more}


@pytest.mark.parametrize(
    ("constraints", "thickness"),
    [
        ([travel(MM)], for_travel(1, MM)),
        ([{"kind": "safety", "factor": 5}], for_stress(1, 5)),
        ([travel(4 * MM), {"kind": "safety", "factor": 9}], for_stress(1, 9)),
    ],
)
def test_a_plain_strip_gets_beam_theorys_thickness(constraints, thickness):
    best = api.optimize(strip(goals=LIGHTEN, constraints=constraints, optimizer=ANY))
    assert best.thickness == pytest.approx(thickness, rel=0.03)
    assert best.mass == pytest.approx(DENSITY * LENGTH * WIDTH * best.thickness)
    assert round(best.thickness / MM * 100, 6) % 1 == 0 and not best.warnings


def test_without_a_limit_it_keeps_a_factor_of_two_and_says_so():
    best = api.optimize(strip(goals=LIGHTEN, optimizer=ANY, loads=[pushing(5)]))
    assert best.thickness == pytest.approx(for_stress(5, 2), rel=0.03)
    assert "No limit was given, so it is lightened to a safety factor of 2." in best.verdict[0]


@pytest.mark.parametrize(
    "shell",
    [
        {"thickness": 0.2 * MM},
        {"construction": "through", "soft": PLASTIC},
        {"thickness": np.full(31 * 9, 3 * MM)},
    ],
)
@pytest.mark.slow
def test_a_plain_wall_said_in_another_way_is_sized_alike(shell):
    mesh = {"refine": 0}
    job = strip(goals=LIGHTEN, constraints=[travel(MM)], optimizer=ANY, shell=shell, mesh=mesh)
    design = api.design_job(job, api.optimize(job))
    assert np.max(design.shell.thickness) == pytest.approx(for_travel(1, MM), rel=0.03)
    assert 0.94 * MM < api.simulate(design).travel[0, 0] <= MM


def test_a_travel_holds_in_its_own_case_only():
    loads = [pushing(1, case="light"), pushing(3, case="heavy")]
    limits = [travel(MM, case="light")]
    best = api.optimize(strip(goals=LIGHTEN, constraints=limits, optimizer=ANY, loads=loads))
    assert best.thickness == pytest.approx(for_travel(1, MM), rel=0.03)
    assert np.isnan(best.travel[1, 0]) and "within the 1 mm allowed" in best.verdict[0]


def test_a_strip_that_would_buckle_is_sized_to_eulers_load():
    column = [{"kind": "force", "region": "tip", "vector": [-4, 0, 0]}]
    job = strip(goals=LIGHTEN, optimizer=ANY, loads=column, simulation={"buckling": True})
    euler = (2 * 4 * 4 * LENGTH**2 * 12 / (np.pi**2 * YOUNG * WIDTH)) ** (1 / 3)
    assert api.optimize(job).thickness == pytest.approx(euler, rel=0.03)


def test_a_limit_out_of_reach_gives_the_nearest_design_and_what_to_relax():
    thin = {"thickness": [0.4 * MM, 1.5 * MM]}
    best = api.optimize(strip(goals=LIGHTEN, constraints=[travel(MM)], optimizer=thin))
    assert best.thickness == 1.5 * MM and "which is beyond the 1 mm allowed" in best.verdict[0]
    (warning,) = best.warnings
    assert "cannot be met" in warning and f"{for_travel(1, MM) / MM:.2g} mm thick" in warning


def test_a_stiffness_that_a_plain_strip_has_gives_that_strip():
    goals = [{"kind": "stiffness", "region": "tip", "stiffness": "0.5 N/mm"}]
    shell, ranges = {"construction": "ribs", "height": MM}, ANY | {"height": [0, 3 * MM]}
    job = strip(goals=goals, shell=shell, optimizer=ranges)
    design = api.design_job(job, api.optimize(job))
    assert design.shell.construction == "plain" and design.shell.modelled == MM
    assert design.shell.thickness == pytest.approx(for_travel(1, 2 * MM), rel=0.02)


def test_the_softest_strip_stops_at_its_travel():
    best = api.optimize(strip(goals=[{"kind": "soften"}], constraints=[travel(MM)], optimizer=ANY))
    assert best.thickness == pytest.approx(for_travel(1, MM), rel=0.03)


@pytest.mark.slow
def test_stripes_that_are_to_be_soft_stop_at_a_travel(cantilever):
    cantilever["goals"] = [{"kind": "soften"}]
    cantilever["stripes"]["along"] = "x"
    free = api.optimize(api.Job.from_dict(cantilever))
    reached, began = (np.abs(each.displacement).max() for each in (free, free.start))
    most = (reached * began) ** 0.5
    held = api.optimize(api.Job.from_dict(cantilever | {"constraints": [travel(most)]}))
    assert reached > 2 * most and 0.95 * most < held.travel[0, 0] <= most


def test_the_smooth_travel_has_its_gradient():
    model = Model(strip())
    end = solve(model.body(model.pattern), model.cases[0].case)
    limit, way = TravelLimit(np.arange(100, 250), MM, frozenset([0])), end.displacement**2

    def moved(by):
        state = type("State", (), {"displacement": end.displacement + by * way})
        return np.log(limit.smooth(state)[0])

    expected = (moved(1e-3) - moved(-1e-3)) / 2e-3
    assert (limit.smooth(end)[1] * way).sum() == pytest.approx(expected, rel=1e-6)


def test_sizes_come_in_steps_that_print():
    lengths = printable((0.55 * MM, 20 * MM)) / MM
    np.testing.assert_allclose(lengths[:4], [0.55, 0.56, 0.58, 0.6])
    np.testing.assert_allclose(np.diff(lengths[lengths > 14]), 0.2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"optimizer": {"thickness": [2 * MM, MM]}}, "Swap them"),
        ({"optimizer": {"thickness": MM}}, r"two lengths, \[least, most\]"),
        ({"optimizer": {"height": [0, MM]}}, "no ribs or waves"),
        ({"goals": [*LIGHTEN, {"kind": "stiffen"}]}, "lighten stands alone"),
        ({"goals": LIGHTEN, "constraints": [travel(MM, "nowhere")]}, "there is no region"),
        ({"goals": LIGHTEN, "shell": {"stiff": {"young": 1e9, "poisson": 0}}}, "strength"),
        ({"goals": [{"kind": "stiffen"}]}, "a plain wall has no stripes"),
        ({"shell": {"side": "back"}}, 'needs the construction "overlay"'),
    ],
)
def test_what_cannot_be_sized_is_refused(changes, message):
    with pytest.raises(api.InputError, match=message):
        api.optimize(strip(**changes))


def test_to_lighten_stripes_cross_and_are_trimmed_unless_told():
    usual = strip(goals=LIGHTEN, shell=RIBS)
    told = strip(goals=LIGHTEN, shell=RIBS, optimizer={"trim": False}, stripes={"crossing": False})
    for job, shaped in ((usual, True), (told, False)):
        again = api.Job.from_dict(job.to_dict())
        assert again.stripes.crossing == again.optimizer.trim == shaped


@pytest.mark.slow
@pytest.mark.full
def test_ribs_carry_the_load_with_half_the_plastic(tmp_path):
    ranges = {"thickness": [0.6 * MM, 4 * MM], "height": [MM, 6 * MM]}
    limits = [travel(MM / 2), {"kind": "safety"}]
    job = strip(
        goals=LIGHTEN, shell=RIBS, constraints=limits, optimizer=ranges, mesh={"cells": [40, 10]}
    )
    api.save_result(job, best := api.optimize(job), tmp_path)
    plain = DENSITY * LENGTH * WIDTH * for_travel(1, MM / 2)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["mass"] < 0.5 * plain and not report["plain"]["wins"]
    assert report["plain"]["same_limits"]["mass"] == pytest.approx(plain, rel=0.02)

    design = api.load_job(tmp_path / "design.toml")
    checked = api.verify(design)
    assert 0.94 < checked.travel[0, 0] / (MM / 2) < 1.005
    assert checked.comparison[:3] == best.comparison[:3]
    assert api.export(design, tmp_path, "stl").masses == {"stiff": pytest.approx(best.mass, 0.01)}
    leaner = replace(design.optimizer, budget=0.9 * best.stiff_share, thickness=None, height=None)
    stiffest = {"goals": [{"kind": "stiffen"}], "constraints": [], "optimizer": leaner}
    other = api.optimize(api.Job.from_dict(design.to_dict() | stiffest).with_freedom(1))
    assert np.abs(other.displacement).max() > MM / 2


def test_a_target_of_zero_can_be_met(cantilever):
    """The clamped root is asked to stay where it is."""
    goal = {"kind": "match", "region": "root", "displacement": [0, 0, 0]}
    job = api.Job.from_dict(cantilever | {"goals": [goal]})
    result = api.simulate(job)
    nearly = replace(result, goal_figures=np.array([[1e-12, 0, np.nan, np.nan]]))
    assert targets_met(job, nearly)
    assert not targets_met(job, replace(nearly, goal_figures=1e8 * nearly.goal_figures))
