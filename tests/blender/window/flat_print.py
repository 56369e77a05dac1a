"""A surface, one button, and the flat sheet that learns its form."""

import bpy
import numpy as np
from driver import drag, inside, pause, until, window
from session import (
    active,
    addon,
    design,
    empty_scene,
    idle,
    level_set,
    picture,
    points,
    redo,
    show_only,
    undo,
)
from sidebar import click, scroll
from steps import path


def flat_print():
    yield from empty_scene()
    with inside():
        bpy.ops.mesh.primitive_grid_add(
            "EXEC_DEFAULT", True, x_subdivisions=8, y_subdivisions=8, size=0.09
        )
    for vertex in active().data.vertices:
        vertex.co.z = 5 * (vertex.co.y**2 - vertex.co.x**2)
    active().modifiers.new("Smooth", "SUBSURF")
    yield from click("make_flat_print")
    yield from picture("1-dialog")
    for value in ("PRESS", "RELEASE"):
        window().event_simulate("RET", value)
    yield from until(lambda: active().name == "Grid flat")
    yield from pause()
    yield from idle()
    yield from show_only("Result")
    yield from picture("2-learnt")
    assert design().report.steps[-1].objective < design().report.steps[0].objective / 2
    design().view.colour = "FORM_DISTANCE"
    pixels = yield from picture("3-distance")
    assert 0 < design().report.legend_top < 2e-3
    assert (pixels.max(axis=-1) < 10).sum() < 2000  # it is black if its bands lack the colours
    yield from as_on_a_large_part()


def _bands():
    holder = addon("results.display_modifier").get_input(active(), "Bands")
    return holder["diffstripes_made_for"]


def as_on_a_large_part():
    """There the worker lays the stripes after a stroke, and then draws their bands."""
    late = addon("results.fine_bands")
    yield from show_only("Stripes")
    yield from scroll("DOWN")
    yield from click("pick_brush", across=0.2)
    late._MOST_AT_ONCE = addon("editing.brush_stroke").MOST_FOLLOWING = 0
    yield from idle()
    before, bands = level_set(), _bands()
    middle, way = points().mean(axis=0), np.array([0.02, 0.02, 0])
    yield from drag(path(middle - way, middle + way))
    yield from until(lambda: _bands() != bands and not late.postponed)
    yield from picture("4-combed")
    assert np.abs(level_set() - before).max() > 0.5
    assert not addon("results.staleness").change_since_result(active())
    combed = _bands()
    for step, wanted in ((undo, bands), (redo, combed)):
        yield from step()
        yield from until(lambda: not late.postponed)
        assert _bands() == wanted
