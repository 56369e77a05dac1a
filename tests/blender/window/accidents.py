"""What may happen during a run."""

import bpy
import numpy as np
from driver import click, inside, pause, press, until
from session import EXTENSION, active, empty_scene, idle, level_set, ops, run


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
