"""Live simulation and live design. Without a window no timer runs, so the tests are its clock."""

import time

import bpy
import numpy as np
import pytest
from diffstripes.diffstripes_addon.running import live


def run_until(condition):
    for _ in range(3000):
        live.after_change()
        live.tick()
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def test_the_part_follows_its_load_and_a_newer_edit_cancels_an_older_solve(strip, attribute):
    design = strip.diffstripes
    design.view.live = True
    run_until(lambda: design.report.cases)
    first = attribute(strip, "displacement")
    design.loads[0].force = (0, 0, -5e-3)
    run_until(lambda: live.watch._watch.run)
    older = live.watch._watch.run.worker.process
    design.loads[0].force = (0, 0, 2e-3)
    live.tick()
    assert older.poll() is not None
    run_until(lambda: not live.doing(strip))
    shown = attribute(strip, "displacement")
    assert shown[:, 2].max() == pytest.approx(-2 * first[:, 2].min(), 0.01)
    assert design.report.cases[0].buckling_factor

    live.after_change()
    live.tick()
    assert not live.doing(strip)  # its own result is no edit
    bpy.ops.diffstripes.simulate()
    np.testing.assert_allclose(attribute(strip, "displacement"), shown, atol=1e-9)


def test_a_fault_is_shown_once_and_the_switch_ends_it(strip):
    design = strip.diffstripes
    design.view.live = True
    design.pins.clear()
    run_until(lambda: live.error(strip))
    assert "pin" in live.error(strip).lower()
    live.after_change()
    live.tick()
    assert not live.doing(strip)
    design.view.live = False
    assert live.tick() is None and not live.error(strip)


def test_live_design_drafts_after_an_edit_and_finishes_when_the_hand_rests(strip, attribute):
    design = strip.diffstripes
    design.goals.clear()
    design.iterations, design.view.live_design = 2, True
    run_until(lambda: live.error(strip))
    assert "goal" in live.error(strip)

    bpy.ops.diffstripes.add_goal()
    run_until(lambda: live.watch._watch.run)
    first, older = attribute(strip, "direction"), live.watch._watch.run.worker.process
    assert "draft" in design.report.warnings and not design.report.cases
    design.loads[0].force = (0, 0.02, 0)
    live.tick()
    assert older.poll() is not None and live.doing(strip) == "Drafting…"
    run_until(lambda: not live.watch._watch.drafter.busy)
    assert np.abs(attribute(strip, "direction") - first).max() > 0.2

    run_until(lambda: not live.doing(strip))
    assert design.report.steps and design.report.cases and not live.error(strip)
    design.view.history = 0
    live.after_change()
    live.tick()
    assert not live.doing(strip)  # neither its own result nor a look at the start is an edit
