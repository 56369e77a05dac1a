"""blender --enable-event-simulate --python scenarios.py -- SCENARIO ITERATIONS PICTURES"""

import sys
from pathlib import Path

import bmesh
import bpy
import numpy as np

sys.path.append(str(Path(__file__).parent))
from driver import click, inside, open_sidebar, pause, play, press, screenshot, until, viewport

NAME, ITERATIONS, PICTURES = sys.argv[sys.argv.index("--") + 1 :]
EXTENSION = "bl_ext.user_default.diffstripes"
ops = bpy.ops.diffstripes


def picture(title):
    return screenshot(Path(PICTURES, f"{NAME}-{title}.png"))


def active():
    return bpy.context.view_layer.objects.active


def run():
    return sys.modules[f"{EXTENSION}.diffstripes_addon.runs"].current()


def idle():
    yield from until(lambda: run() is None)
    yield from pause()


def level_set():
    return np.array([item.value for item in active().data.attributes["diffstripes_level_set"].data])


def stiff_pixels(pixels):
    return pixels[..., 2] > pixels[..., 0] + 40


def show_only(*sections):
    """Unfold some sections of the sidebar. Blender remembers folds by name, so rename them."""
    panels = sys.modules[f"{EXTENSION}.diffstripes_addon.panels"]
    panels.unregister()
    for panel in panels.CLASSES:
        if getattr(panel, "bl_parent_id", ""):
            panel.bl_idname = f"{panel.__name__}_{sections[0].replace(' ', '')}"
            panel.bl_options = set() if panel.bl_label in sections else {"DEFAULT_CLOSED"}
            if not panel.bl_parent_id.endswith("_design"):
                parent = "_".join(panel.bl_parent_id.split("_")[:3])
                panel.bl_parent_id = f"{parent}_{sections[0].replace(' ', '')}"
    panels.register()
    yield from pause()


def empty_scene():
    yield from open_sidebar()
    yield from press("A")
    yield from press("DEL")


def preset():
    yield from empty_scene()
    yield from picture("1-empty")
    with inside():
        ops.add_preset("EXEC_DEFAULT", True, preset="variable-stiffness")
    yield from press("NUMPAD_7")
    before = stiff_pixels((yield from picture("2-start")))
    assert 0.05 < before.mean() < 0.5

    active().diffstripes.iterations = int(ITERATIONS)
    patterns = set()
    bpy.app.handlers.depsgraph_update_post.append(lambda *_: patterns.add(level_set().tobytes()))
    yield from click("optimize")
    yield from until(lambda: len(patterns) > 1)
    yield from picture("3-running")
    yield from idle()
    after = stiff_pixels((yield from picture("4-optimised")))
    steps = [step.objective for step in active().diffstripes.report.steps]
    print(f"Sidebar: {steps[-1] / steps[0]:.4g} of the starting objective")
    assert steps[-1] < steps[0] and len(patterns) > 2 and (after != before).mean() > 0.01

    optimised = level_set()
    yield from click("simulate", across=0.25)
    yield from idle()
    np.testing.assert_allclose(level_set(), optimised, atol=1e-4)
    yield from show_only("Pins", "Loads", "Goals")
    yield from picture("5-lists")
    yield from show_only("Mesh", "Shell", "Custom Values", "Solve", "Optimizer", "Result")
    yield from picture("6-settings")


def select_side(x):
    mesh = bmesh.from_edit_mesh(active().data)
    for vertex in mesh.verts:
        vertex.select = vertex.co.x == x
    mesh.select_flush(False)
    bmesh.update_edit_mesh(active().data)


def own_mesh():
    yield from empty_scene()
    with inside():
        bpy.ops.mesh.primitive_plane_add("EXEC_DEFAULT", True)
    yield from press("NUMPAD_PERIOD")
    yield from click("make_design")
    yield from click("generate_stripes")
    assert stiff_pixels((yield from picture("1-stripes"))).mean() > 0.03
    yield from press("Z", ctrl=True)
    assert len(active().data.vertices) == 4 and not active().modifiers
    yield from press("Z", ctrl=True, shift=True)
    assert len(active().data.vertices) > 500

    yield from show_only("Pins", "Loads", "Goals", "Solve", "Result")
    yield from press("TAB")
    yield from picture("2-edit-mode")
    for operator, side in (("add_pin", -1), ("add_load", 1), ("add_goal", 1)):
        select_side(side)
        yield from click(operator, across=0.82)
    active().diffstripes.field, active().diffstripes.iterations = "Y", 10_000
    yield from click("optimize")
    view = viewport().spaces.active.region_3d
    distance = view.view_distance
    yield from press("WHEELDOWNMOUSE")
    assert run() and view.view_distance > distance
    yield from until(lambda: run().shown and len(run().shown.objective) > 1)
    process = run().worker.process
    yield from press("ESC")
    yield from idle()
    yield from picture("3-stopped")
    steps = active().diffstripes.report.steps
    assert process.poll() is not None and steps[-1].objective < steps[0].objective

    kept = level_set()
    yield from press("Z", ctrl=True)
    assert not active().diffstripes.report.steps
    assert len(active().diffstripes.pins) == len(active().diffstripes.goals) == 1
    yield from press("Z", ctrl=True, shift=True)
    np.testing.assert_array_equal(level_set(), kept)


def start_a_run():
    with inside():
        ops.add_preset("EXEC_DEFAULT", True, preset="variable-stiffness")
        active().diffstripes.iterations = 10_000
        assert ops.optimize("INVOKE_DEFAULT", True) == {"RUNNING_MODAL"}
    yield from until(lambda: run().shown)
    worker = run().worker
    print("worker", worker.process.pid, worker.folder, flush=True)
    return worker.process


def accidents():
    def undo_something_else():
        yield from press("A", alt=True)
        yield from press("Z", ctrl=True)
        step = run().shown.iterations
        yield from until(lambda: run().shown.iterations > step)
        np.testing.assert_allclose(level_set(), run().shown.level_set, atol=1e-6)
        yield from click("stop", across=0.82)

    def load_a_file():
        with inside():
            bpy.ops.wm.read_homefile(use_empty=True)
        yield

    def disable():
        bpy.ops.preferences.addon_disable(module=EXTENSION)
        yield from pause(20)
        bpy.ops.preferences.addon_enable(module=EXTENSION)

    yield from empty_scene()
    undo, delete = press("Z", ctrl=True), press("DEL")
    for accident in (undo, undo_something_else(), delete, disable(), load_a_file()):
        process = yield from start_a_run()
        yield from accident
        yield from idle()
        assert process.poll() is not None
    yield from start_a_run()  # and quit


play({"preset": preset, "own_mesh": own_mesh, "accidents": accidents}[NAME](), NAME)
