"""docs/getting-started.md, word for word, with the checks in between."""

import tempfile
from pathlib import Path

import bpy
import numpy as np
from driver import drag, inside, middle, move, on_screen, pause, pointer, press, type_text, until
from session import (
    ITERATIONS,
    PIN,
    active,
    addon,
    attribute,
    design,
    idle,
    level_set,
    members,
    near,
    picture,
    points,
    redo,
    run,
    solving,
    stiff_pixels,
    undo,
)
from sidebar import choose, choose_tab, click, open_sidebar, toggle, type_into
from steps import export_3mf, optimise_and_stop, path, pick

LOAD, FIELD, PURPLE = (255, 51, 31), (245, 140, 35), (40, 5, 55)


def make_a_design():
    yield from open_sidebar()
    yield from press("DEL")
    yield from press("A", shift=True)
    yield from type_text("plane")
    yield from click("make_design", across=0.75)
    yield from click("set_size")
    yield from type_text("10 cm")
    yield from press("RET", pointer)
    yield from picture("1-design")
    np.testing.assert_allclose(active().dimensions, (0.1, 0.1, 0), atol=1e-7)


def lay_stripes():
    yield from click("generate_stripes")
    yield from idle()
    yield from undo()
    assert len(active().data.vertices) == 4
    yield from redo()
    before = level_set()
    yield from toggle("stripes")
    yield from type_into("spacing", "20 mm")
    yield from until(lambda: not np.array_equal(level_set(), before))
    yield from idle()
    edge = np.flatnonzero(points()[:, 0] == points()[:, 0].max())
    assert np.count_nonzero(np.diff(level_set()[edge[points()[edge, 1].argsort()]] > 0)) in (9, 10)
    followed = level_set()
    yield from undo()
    np.testing.assert_array_equal(level_set(), before)
    assert design().spacing < 0.019
    yield from redo()
    np.testing.assert_array_equal(level_set(), followed)


def comb():
    yield from click("pick_brush", across=0.2)
    brush = bpy.context.window_manager.diffstripes_brush
    x, y = on_screen((0, 0, 0))
    yield from press("F", (x, y))
    yield from press("LEFTMOUSE", (x + 20, y))
    assert brush.radius == 90
    before, pixels = level_set(), (yield from picture("2-stripes"))
    assert near(pixels, FIELD) > 1000

    def while_held():
        yield from until(lambda: np.abs(level_set() - before).max() > 0.5)
        assert (stiff_pixels((yield from picture("3-comb"))) != stiff_pixels(pixels)).mean() > 0.02

    yield from drag(path((-0.04, -0.025, 0), (0, -0.015, 0), (0.035, 0.005, 0)), while_held())
    yield from idle()
    along, combed = attribute("direction"), level_set()
    on_the_stroke = np.linalg.norm(points() - (0.0175, -0.005, 0), axis=1).argmin()
    assert abs(along[on_the_stroke] @ (0.035, 0.02, 0)) > np.cos(np.radians(10)) * np.hypot(
        0.035, 0.02
    )
    assert np.abs(along[points()[:, 1] > 0.045, 1]).max() < 1e-6
    yield from undo()
    np.testing.assert_array_equal(level_set(), before)
    yield from redo()
    np.testing.assert_array_equal(level_set(), combed)
    yield from click("pick_brush", across=0.2)
    yield from toggle("stripes")


def hold_and_load():
    y = points()[:, 1]
    yield from pick((0, -0.05, 0), "4-picking")
    yield from pick((0, 0.05, 0))
    np.testing.assert_array_equal(members(design().pins[0]), y == y.min())
    np.testing.assert_array_equal(members(design().loads[0]), y == y.max())
    yield from undo()
    assert not design().loads and len(active().vertex_groups) == 1
    yield from redo()
    yield from type_into("kilograms", "0.015")
    np.testing.assert_allclose(design().loads[0].force, (0, 0, -0.1471), atol=1e-6)
    tail, tip = addon("ui.force_handles").arrows(active())[0]
    yield from move(middle())
    yield from move(on_screen(tip))
    yield from pause()
    yield from drag(path(tip, 2 * tail - tip, steps=3))
    np.testing.assert_allclose(design().loads[0].force, (0, 0, 0.1471), atol=1e-6)
    yield from undo()
    assert design().loads[0].force.z < 0
    pixels = yield from picture("4-regions")
    assert near(pixels, PIN) > 300 and near(pixels, LOAD) > 100
    return pixels


def tutorial():
    yield from make_a_design()
    yield from lay_stripes()
    yield from comb()
    pixels = yield from hold_and_load()

    yield from click("simulate")
    assert run()  # the window lives on
    yield from idle()
    sag = -attribute("displacement")[:, 2]
    assert sag[members(design().loads[0])].min() > 0 and not sag[members(design().pins[0])].any()
    yield from choose("colour", "TWO")
    assert near((yield from picture("5-simulate")), PURPLE, 20) > near(pixels, PURPLE, 20) + 5000
    yield from choose("colour", "ONE")

    yield from click("add_goal")
    yield from picture("6-choice")
    assert design().crossing and design().trim
    history = yield from optimise_and_stop(int(ITERATIONS) // 2)
    kept = level_set()
    yield from undo()
    assert not design().report.steps and len(design().pins) == len(design().goals) == 1
    yield from redo()
    np.testing.assert_array_equal(level_set(), kept)
    yield from export_3mf()
    kept = level_set()

    with tempfile.TemporaryDirectory() as folder, inside():
        bpy.ops.wm.save_as_mainfile(filepath=str(Path(folder, "plate.blend")))
        bpy.ops.wm.open_mainfile(filepath=bpy.data.filepath)
    yield from pause()
    yield from choose_tab()
    np.testing.assert_array_equal(level_set(), kept)
    design().iterations = 2
    yield from click("optimize")
    yield from idle()
    np.testing.assert_allclose(design().report.steps[0].objective, history[-1], rtol=1e-3)
    assert stiff_pixels((yield from picture("7-result"))).mean() > 0.03

    design().crossing = design().trim = False  # the combed stripes alone leave much to gain
    design().use_freedom, design().freedom = True, 0
    yield from idle()
    yield from click("optimize")
    yield from idle()
    close, promised = design().report.steps[-1].objective, design().report.free_gain
    yield from click("free_design")
    yield from solving()
    assert run().snapshot.job.freedom == 1
    yield from idle()
    assert design().report.steps[-1].objective <= 1.01 * close * (1 - promised)
