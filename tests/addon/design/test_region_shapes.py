"""A region that is a box or a sphere, in the sidebar."""

import bpy
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert import job_to_object
from diffstripes.diffstripes_addon.convert.object_to_job import job_of

PAD = {"box": [[0.0301, 0.0051, -1], [0.0309, 0.0059, 1]]}


@pytest.fixture
def job(cantilever):
    cantilever["regions"]["pad"] = PAD
    cantilever["loads"] = [{"kind": "pressure", "region": "pad", "value": 1e3}]
    return api.Job.from_dict(cantilever)


@pytest.fixture
def design(job):
    return job_to_object.add_design(job, "Strip")


def area():
    bpy.ops.diffstripes.simulate()
    return bpy.context.object.diffstripes.report.regions["pad"].area


def test_an_imported_box_between_the_vertices_gives_the_job_s_answer(job, design):
    assert area() == pytest.approx(0.64e-6, rel=1e-3)
    assert design.diffstripes.report.cases[0].energy == pytest.approx(
        api.simulate(job).energy[0], rel=1e-3
    )


@pytest.mark.slow
def test_a_shape_moves_and_grows_with_its_object_and_outlasts_remeshing(design):
    design.location, design.scale = (1, 2, 3), (2, 2, 2)
    design.diffstripes.spacing = 0.008
    before = len(design.data.vertices)
    bpy.ops.diffstripes.prepare_mesh()
    assert len(design.data.vertices) > before
    assert area() == pytest.approx(4 * 0.64e-6, rel=1e-3)


def test_a_group_that_is_edited_is_its_vertices_and_one_that_is_renamed_keeps_its_shape(design):
    job_of(design)
    design.vertex_groups["pad"].name = "spot"
    assert hasattr(job_of(design).regions["spot"], "box")
    design.vertex_groups["spot"].add([0], 1.0, "REPLACE")
    assert len(job_of(design).regions["spot"].vertices) == 2


def test_the_sidebar_shapes_a_region(design):
    shape = bpy.ops.diffstripes.shape_region
    shape(row="LOAD", kind="SPHERE", centre=(0.03, 0.01, 0), radius=0.004)
    assert area() == pytest.approx(3.1416 * 16e-6, rel=0.01)
    shape(row="LOAD", kind="BOX", centre=(0.03, 0.01, 0), size=(0.003, 0.007, 0.01))
    assert area() == pytest.approx(21e-6, rel=1e-3)
