"""Simulate and Optimize, with the real worker process."""

import os
import sys
import time
from contextlib import suppress

import bpy
import diffstripes
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.results.snapshot import Snapshot
from diffstripes.diffstripes_addon.results.staleness import settings_digest
from diffstripes.diffstripes_addon.running import active_run
from diffstripes.diffstripes_addon.running.simulate_optimize import Solve

ops = bpy.ops.diffstripes


@pytest.fixture
def run(strip):
    """An optimisation of the strip that has shown its first step."""
    strip.diffstripes.iterations = 10_000
    active_run.start(run := Solve("optimize", strip, Snapshot.of(strip, job_of(strip))))
    while run.advance() and not (run.shown and run.shown.objective[1:]):
        time.sleep(0.01)
    assert run.shown, run.error
    yield run
    active_run.close()
    assert run.worker.process.poll() is not None and not run.worker.folder.exists()


def finish(run):
    while run.advance():
        time.sleep(0.01)


def test_a_default_plane_bends_as_a_composite_beam(plane, attribute):
    design = plane.diffstripes
    design.soft.poisson = design.stiff.poisson = 0
    design.stiff.young_mpa, design.spacing = 3 * design.soft.young_mpa, 0.5
    ops.add_pin(vertex_group="Left")
    ops.add_load(vertex_group="Right")
    design.loads[0].force = (0, 0, -0.1)
    ops.simulate()
    share = design.report.stiff_share
    rigidity = 26e6 * (1 + 2 * share) * 2 * 0.03**3 / 12
    tip = np.array([vertex.co.x == 1 for vertex in plane.data.vertices])
    sag = -attribute(plane, "displacement")[tip, 2].mean()
    assert sag == pytest.approx(0.1 * 2**3 / (3 * rigidity), rel=0.01)


@pytest.mark.slow
def test_the_optimised_pattern_is_the_one_that_goes_on(strip, attribute):
    design = strip.diffstripes
    design.iterations = 12
    ops.optimize()
    first, last = design.report.steps[0].objective, design.report.steps[-1].objective
    assert last < 0.9 * first and design.field == "STORED"
    pattern, moved = attribute(strip, "level_set"), attribute(strip, "displacement")

    strip.location.x, strip.name = 0.5, "Renamed"
    ops.simulate()
    np.testing.assert_allclose(attribute(strip, "level_set"), pattern, atol=1e-5)
    np.testing.assert_allclose(attribute(strip, "displacement"), moved, atol=1e-3 * np.ptp(moved))
    ops.optimize()
    assert design.report.steps[0].objective == pytest.approx(last, rel=1e-3)


def test_stored_phases_go_stale_with_what_they_depend_on(run, strip):
    design = strip.diffstripes
    changes = [
        ("diffstripes", "spacing", 0.02),
        ("diffstripes", "shift", 1),
        ("diffstripes", "field", "X"),
        ("scale", "x", 1.01),
        ("data.vertices[5].co", "z", 1e-3),
        ('data.attributes["diffstripes_direction"].data[5].vector', "x", 0.123),
    ]
    for path, name, value in changes:
        before = getattr(strip.path_resolve(path), name)
        setattr(strip.path_resolve(path), name, value)
        assert job_of(strip).stripes.phase is None, (path, name)
        setattr(strip.path_resolve(path), name, before)
        assert job_of(strip).stripes.phase is not None, (path, name)
    strip.rotation_euler, design.stiff_share = (0.1, 0.2, 0.3), 0.4
    np.testing.assert_allclose(job_of(strip).stripes.phase, run.shown.phase, atol=1e-6)
    assert settings_digest(design) != design.report.settings_digest


def test_the_workers_errors_become_messages(strip):
    strip.diffstripes.pins.clear()
    with pytest.raises(api.InputError) as expected:
        api.simulate(job_of(strip))
    with pytest.raises(RuntimeError) as reported:
        ops.simulate()
    assert str(expected.value) in str(reported.value) and "Traceback" not in str(reported.value)
    assert active_run.current() is None


def test_stopping_keeps_the_best_design(run, strip, attribute):
    assert not ops.simulate.poll() and not ops.prepare_mesh.poll()
    ops.stop()
    assert not run.advance() and not run.error
    assert run.shown.objective[-1] == min(run.shown.objective)
    np.testing.assert_allclose(attribute(strip, "level_set"), run.result.level_set, atol=1e-6)


def test_a_killed_worker_is_reported_and_its_design_kept(run, strip):
    run.worker.process.kill()
    finish(run)
    assert "ended unexpectedly" in run.error and job_of(strip).stripes.phase is not None


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_named_and_the_design_kept(run, strip):
    while run.advance():
        with suppress(FileExistsError):  # the worker is writing just now
            (run.worker.folder / "message.partial").symlink_to("/dev/full")
        time.sleep(0.01)
    assert "Is the disk full?" in run.error and job_of(strip).stripes.phase is not None


def test_a_run_that_ends_well_leaves_nothing_to_recover(run):
    run.stop()
    finish(run)
    active_run.close()
    assert not ops.recover_run.poll()


@pytest.mark.parametrize("accident", ["delete", "edit", "load", "disable"])
@pytest.mark.slow
def test_the_best_design_of_a_run_that_is_cut_off_is_recovered(run, strip, attribute, accident):
    if accident == "disable":
        diffstripes.unregister()
        diffstripes.register()
    else:
        if accident == "delete":
            bpy.data.objects.remove(strip)
        elif accident == "edit":
            strip.data.vertices[5].co.z = 1e-3
        else:
            bpy.ops.wm.read_homefile(use_empty=True)
        finish(run)
        assert ("mesh changed" if accident == "edit" else "gone") in run.abandoned
        active_run.close()
    assert run.worker.process.poll() is not None
    ops.recover_run()
    recovered = bpy.context.object
    np.testing.assert_allclose(attribute(recovered, "level_set"), run.result.level_set, atol=1e-5)
    assert len(recovered.diffstripes.pins) == len(recovered.diffstripes.goals) == 1


def test_an_edit_after_solving_is_named(run, strip, tmp_path, capfd):
    active_run.close()
    for edited in (False, True):
        strip.data.vertices[5].co.z = 1e-4 * edited
        ops.export_job(filepath=str(tmp_path / "job.toml"))
        assert ("edited since it was solved" in capfd.readouterr().out) == edited


def test_results_wait_for_edit_mode_and_never_land_on_another_mesh(run):
    bpy.ops.object.mode_set(mode="EDIT")
    run.stop()
    assert run.advance() and run.progress[1] == "Return to Object Mode"
    bpy.ops.mesh.primitive_cube_add()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert not run.advance() and "mesh changed" in run.abandoned


def test_the_worker_ends_with_its_parent(run):
    run.worker.process.stdin.close()  # which is all that it sees of a crash
    run.worker.process.stdin = None
    assert run.worker.process.wait(timeout=60) == 1
    if sys.platform == "win32" and "WINEPREFIX" in os.environ:
        pytest.skip("Wine's console keeps the worker's log open")
    assert not run.worker.folder.exists()
