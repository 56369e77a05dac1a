"""Make It Light, and what it leaves on the object."""

import bmesh
import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.results import staleness, wall
from diffstripes.diffstripes_addon.running import variant_objects
from diffstripes.diffstripes_addon.ui import next_step

ops = bpy.ops.diffstripes


@pytest.fixture
def ribbed(cantilever):
    cantilever["mesh"] |= {"cells": [20, 10], "refine": 0}
    cantilever["shell"] = {"thickness": 2e-3, "stiff": "PLA", "construction": "overlay"}
    cantilever["shell"] |= {"height": 2e-3, "side": "back"}
    cantilever["stripes"] = {"along": "x", "spacing": 0.012}
    cantilever["loads"][0]["vector"] = [0, 0, -4]
    cantilever |= {"goals": [], "simulation": {"steps": 1, "buckling": False}}
    return add_design(api.Job.from_dict(cantilever), "Strip")


def buttons(obj):
    return [button.operator for button in next_step.advice(obj)[-1].buttons]


def test_one_filament_makes_ribs_and_asks_for_a_pin_next():
    bpy.ops.mesh.primitive_plane_add(size=0.1)
    ops.make_design(one_filament=True)
    job = job_of(bpy.context.object)
    assert job.shell.ribbed and job.shell.soft is None and job.margin == "auto"
    assert buttons(bpy.context.object) == ["pick_region"]


def test_ribs_on_the_back_are_shown_as_they_print(ribbed, tmp_path):
    wall.refresh(ribbed)
    mesh = bmesh.new()
    mesh.from_object(ribbed, bpy.context.evaluated_depsgraph_get())
    heights = [vertex.co.z for vertex in mesh.verts]
    np.testing.assert_allclose((min(heights), max(heights)), (-3e-3, 1e-3), atol=1e-7)
    printed = api.export(job_of(ribbed), tmp_path, "stl").volumes["stiff"]
    assert mesh.calc_volume(signed=True) == pytest.approx(printed, rel=0.02)


def test_the_light_design_and_its_comparison_outlast_simulate_and_saving(ribbed, tmp_path):
    design = ribbed.diffstripes
    assert buttons(ribbed) == ["make_light"]
    design.sag = 5e-4
    ops.make_light()
    said, mass = design.report.comparison, design.report.mass
    assert design.thickness < 1.2e-3 and design.modelled == pytest.approx(2e-3)
    assert "as modelled, 2 mm thick" in said and not design.report.plain_wins
    assert not staleness.change_since_result(ribbed) and buttons(ribbed) == ["check_print"]

    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "light.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "light.blend"))
    report = bpy.context.object.diffstripes.report
    assert report.comparison == said
    ops.simulate()
    assert report.comparison.splitlines()[:3] == said.splitlines()[:3]
    assert report.mass == pytest.approx(mass) and "keeps the limits" in report.comparison
    assert 4.6e-4 < report.cases[0].largest_displacement <= 5e-4


@pytest.mark.slow
@pytest.mark.full
def test_explore_sizes_each_build_to_the_same_limit(ribbed):
    design = ribbed.diffstripes
    design.sag = 5e-4
    ops.make_light()
    ops.explore()
    found = {variant_objects.label(each)[3:]: each for each in variant_objects.of(ribbed)}
    assert set(found) == {"Ribs", "Openwork", "Waves", "Plain Wall"}
    for name in ("Plain Wall", "Openwork"):
        weight = variant_objects.figure(found[name])
        ops.pick_variant(rank=found[name][variant_objects.FACTS]["rank"])
        ops.simulate()
        assert f"This weighs {weight}," in design.report.comparison
        assert 4.4e-4 < design.report.cases[0].largest_displacement <= 5e-4
        if name == "Plain Wall":
            ops.explore()
            found = {variant_objects.label(each)[3:]: each for each in variant_objects.of(ribbed)}
