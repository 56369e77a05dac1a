"""What several scenarios do, by pointer and keys."""

import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import bpy
import numpy as np
from driver import (
    clicks,
    drag,
    move,
    on_screen,
    pause,
    press,
    until,
    viewport,
)
from session import (
    active,
    addon,
    idle,
    picture,
    points,
    run,
    solving,
)
from sidebar import click


def path(*corners, steps=8):
    stops = np.linspace(0, len(corners) - 1, steps * (len(corners) - 1) + 1)
    return [
        on_screen([np.interp(s, range(len(corners)), c) for c in np.transpose(corners)])
        for s in stops
    ]


def box_select(chosen):
    corners = np.array([on_screen(point) for point in points()[chosen]])
    low, high = corners.min(axis=0) - 4, corners.max(axis=0) + 4
    yield from press("A", alt=True)
    yield from press("B")
    yield from drag([tuple(map(int, at)) for at in np.linspace(low, high, 4)])


def optimise_and_stop(steps):
    active().diffstripes.iterations = 100
    yield from click("optimize")
    yield from solving()
    view = viewport().spaces.active.region_3d
    distance = view.view_distance
    yield from press("WHEELDOWNMOUSE")
    assert run() and view.view_distance > distance
    view.view_distance = distance
    yield from until(lambda: not run() or (run().shown and len(run().shown.objective) > steps))
    process = run().worker.process
    yield from picture("6-optimize")
    yield from press("ESC")
    yield from idle()
    history = [step.objective for step in active().diffstripes.report.steps]
    assert process.poll() is not None and history[-1] < history[0]
    return history


def pick(point, title=""):
    """The next step's button, and a click on the part."""
    yield from click("pick_region")
    yield from move(on_screen(point))
    if title:
        yield from picture(title)
    yield from press("LEFTMOUSE", on_screen(point))
    yield from idle()


def export_3mf():
    """By the next steps' buttons."""
    if addon("ui.next_step").is_unfinished(active()):
        yield from click("simulate")
        yield from idle()
    yield from click("check_print")
    yield from idle()
    yield from picture("7-check")
    return (yield from save_3mf())


def save_3mf(across=0.6):
    """Returns the volume of each solid in the file, in mm³."""
    windows = bpy.context.window_manager.windows
    yield from click("export_print", across)
    yield from until(lambda: len(windows) > 1 and windows[1].screen.areas[0].spaces[0].params)
    with tempfile.TemporaryDirectory() as folder:
        browser = windows[1]
        browser.screen.areas[0].spaces[0].params.directory = folder.encode()
        yield from picture("8-export")
        at = {"x": browser.width - 60, "y": 18}
        clicks.append(at)
        for event in (("MOUSEMOVE", "NOTHING"), ("LEFTMOUSE", "PRESS"), ("LEFTMOUSE", "RELEASE")):
            yield from pause(3)
            browser.event_simulate(*event, **at)
        yield from until(lambda: len(windows) == 1)
        assert run()  # the window lives on
        yield from idle()
        with zipfile.ZipFile(Path(folder, f"{active().name}.3mf")) as package:
            model = ElementTree.fromstring(package.read("3D/3dmodel.model"))
    yield from picture("9-exported")
    return [_volume(mesh) for mesh in model.iterfind(".//{*}mesh")]


def _volume(mesh):
    corners = [[float(v.get(axis)) for axis in "xyz"] for v in mesh.iterfind(".//{*}vertex")]
    faces = [[int(t.get(f"v{n}")) for n in "123"] for t in mesh.iterfind(".//{*}triangle")]
    return np.linalg.det(np.array(corners)[faces]).sum() / 6
