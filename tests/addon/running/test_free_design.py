"""A painted design is kept close to, and the free one is a click away."""

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of

ops = bpy.ops.diffstripes


@pytest.mark.slow
def test_the_free_design_is_offered_and_keeps_its_closed_forks(cantilever):
    cantilever["stripes"] = {"along": "y", "spacing": 0.008}
    cantilever["mesh"]["cells"] = [24, 12]
    cantilever["loads"][0]["vector"] = [0, -0.1, 0]
    cantilever["optimizer"] = {"iterations": 2, "budget": 0.45}
    job = api.Job.from_dict(cantilever)
    obj = add_design(api.design_job(job, api.stripes(job)), "Lever")
    design, report = obj.diffstripes, obj.diffstripes.report
    ops.optimize()
    close, gain = report.steps[-1].objective, report.free_gain
    assert gain > 0.5

    ops.free_design()
    free = report.steps[-1].objective
    assert free <= close * (1 - gain) * 1.01 and report.free_gain == -1
    assert np.ptp(job_of(obj).stripes.shares) > 0.3 and not design.shares
    ops.simulate()
    assert report.cases[0].energy == pytest.approx(free, rel=1e-3)

    design.field = "X"
    assert job_of(obj).stripes.shares is None


def test_the_laminate_is_chosen_in_the_options(strip):
    design = strip.diffstripes
    design.model, design.iterations = "LAMINATE", 1
    ops.optimize()
    assert design.report.laminate and design.report.dofs == 6 * 16 * 9
    assert design.report.steps[-1].objective < 0.2 * design.report.steps[0].objective
