"""Make It Stiff, and the designs that it leads to."""

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.results import print_marks

ops = bpy.ops.diffstripes


@pytest.fixture
def lever(cantilever):
    cantilever["mesh"]["cells"] = [32, 16]
    cantilever["stripes"] = {"along": "x", "spacing": 0.008}
    cantilever["loads"][0]["vector"] = [0, -0.1, 0]
    cantilever["simulation"] = {"steps": 1, "buckling": False}
    return add_design(api.Job.from_dict(cantilever | {"goals": []}), "Lever")


def test_only_make_it_stiff_switches_both_on(lever):
    design = lever.diffstripes
    ops.add_goal(kind="STIFFEN")
    assert not job_of(lever).shapes_bands
    design.goals.clear()
    ops.add_goal(kind="STIFFEN", shaped=True)
    assert job_of(lever).stripes.crossing and job_of(lever).optimizer.trim


@pytest.mark.slow
def test_a_trimmed_design_is_kept_through_simulate_and_saving(lever, attribute, tmp_path):
    ops.add_goal(kind="STIFFEN", shaped=True)
    lever.diffstripes.iterations = 8
    ops.optimize()
    steps, bands = lever.diffstripes.report.steps, attribute(lever, "level_set")
    best = steps[-1].objective
    assert best < 0.6 * steps[0].objective
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "lever.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "lever.blend"))
    lever = bpy.context.view_layer.objects.active = bpy.data.objects["Lever"]
    ops.simulate()
    assert np.array_equal(attribute(lever, "level_set") > 0, bands > 0)
    assert lever.diffstripes.report.cases[0].energy == pytest.approx(best, rel=1e-3)

    assert job_of(lever).stripes.bands is not None
    lever.diffstripes.stiff_share = 0.4
    ops.simulate()
    assert np.mean(attribute(lever, "level_set") > 0) == pytest.approx(0.4, abs=0.04)


@pytest.mark.slow
def test_a_print_check_does_not_outlive_its_bands(lever):
    ops.add_goal(kind="STIFFEN", shaped=True)
    design = lever.diffstripes
    design.use_freedom, design.freedom, design.iterations = True, 0, 1
    ops.optimize()
    ops.check_print()
    assert print_marks.current_findings(lever)
    design.iterations = 8
    ops.optimize()
    assert not print_marks.current_findings(lever)


def test_the_switch_lays_the_net_that_the_core_does(lever, attribute):
    lever.diffstripes.crossing = True
    ops.simulate()
    wanted = api.stripes(job_of(lever)).level_set[: len(lever.data.vertices)]
    assert np.array_equal(attribute(lever, "level_set") > 0, wanted > 0)
    lever.diffstripes.crossing = False
    ops.simulate()
    assert np.mean((attribute(lever, "level_set") > 0) != (wanted > 0)) > 0.2
