"""Explore Variants, with the sweep's real processes."""

import time

import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon import running
from diffstripes.diffstripes_addon.blender import mesh_data
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.mesh import viewport_mesh
from diffstripes.diffstripes_addon.results.snapshot import Snapshot
from diffstripes.diffstripes_addon.running import active_run, variant_objects
from diffstripes.diffstripes_addon.running.explore import Exploration

ops = bpy.ops.diffstripes


def test_variants_stand_apart_and_the_picked_one_becomes_the_design(strip, attribute):
    design = strip.diffstripes
    strip.scale, strip.rotation_euler.z = (-1.2, 1, 1), 0.2
    design.explore.vary, design.explore.iterations = {"SPACING"}, 1
    design.survey = False
    ops.explore()
    found = variant_objects.of(strip)
    shown = [viewport_mesh.shown_points(each) for each in (strip, *found)]
    boxes = np.array([[points.min(axis=0), points.max(axis=0)] for points in shown])[..., :2]
    overlaps = (boxes[:, None, 0] < boxes[:, 1]).all(axis=2)
    assert np.array_equal(overlaps & overlaps.T, np.eye(4))

    wide = next(each for each in found if each[variant_objects.FACTS]["title"] == "2.4 cm")
    pattern, sag = attribute(wide, "level_set"), attribute(wide, "displacement")
    sags = [-attribute(each, "displacement")[:, 2].min() for each in found]
    assert sags[0] < sags[-1]
    bpy.context.view_layer.objects.active = wide
    ops.pick_variant(rank=wide[variant_objects.FACTS]["rank"])
    assert design.spacing == pytest.approx(0.024) and len(bpy.data.meshes) == 1
    ops.simulate()
    np.testing.assert_allclose(attribute(strip, "level_set"), pattern, atol=1e-4)
    np.testing.assert_allclose(attribute(strip, "displacement"), sag, atol=1e-3 * np.ptp(sag))


def test_stopping_keeps_what_has_finished_and_an_edit_makes_it_stale(strip):
    strip.diffstripes.explore.iterations = 0
    active_run.start(run := Exploration(strip, Snapshot.of(strip, job_of(strip))))
    while run.advance() and not run.having("done"):
        time.sleep(0.01)
    ops.stop()
    assert not run.advance() and run.having("pending")
    folder = run.ranking[0].folder
    assert api.stripes(run.best_design()).level_set.any()
    active_run.close()
    assert len(variant_objects.of(strip)) == len(run.having("done")) and not folder.exists()

    strip.data.vertices[5].co.z = 1e-3
    with pytest.raises(RuntimeError, match="Explore again"):
        ops.pick_variant()
    ops.clear_variants()
    assert list(bpy.data.objects) == [strip]


def test_what_cannot_be_explored_says_why(strip):
    design = strip.diffstripes
    design.explore.vary = {"SHARE"}
    design.pins.clear()
    with pytest.raises(RuntimeError, match=r"No variant could be solved\..* free to slide"):
        ops.explore()
    design.goals.clear()
    with pytest.raises(RuntimeError, match="Add a goal"):
        ops.explore()
    assert active_run.current() is None and not strip.children


def test_every_start_keeps_the_locked_directions(strip, attribute, monkeypatch):
    left = mesh_data.vertices(strip.data)[:, 0] < 0.015
    mesh_data.add_group(strip, "Kept", np.flatnonzero(left))
    ops.add_constraint(kind="LOCK", vertex_group="Kept")
    own = attribute(strip, "direction")
    explore = strip.diffstripes.explore
    explore.iterations, explore.count = 0, 8
    monkeypatch.setattr(running.explore, "usual_fields", lambda _: ["x", "y"])  # to be quick
    ops.explore()
    variants = variant_objects.of(strip)
    assert {each[variant_objects.FACTS]["title"] for each in variants} == {"Along X", "Along Y"}
    for variant in variants:
        cosines = np.abs((attribute(variant, "direction") * own).sum(axis=1))
        assert cosines[left].min() > 1 - 1e-6 and cosines[~left].min() < 0.95


@pytest.mark.slow
def test_a_picked_variant_keeps_its_trimmed_bands(strip, attribute):
    design = strip.diffstripes
    design.crossing = design.trim = True
    design.explore.vary, design.explore.iterations = {"SPACING"}, 4
    ops.explore()
    best = variant_objects.of(strip)[0]
    bands = attribute(best, "level_set")
    bpy.context.view_layer.objects.active = best
    ops.pick_variant(rank=best[variant_objects.FACTS]["rank"])
    assert job_of(strip).stripes.bands is not None
    np.testing.assert_allclose(attribute(strip, "level_set"), bands, atol=1e-4)
