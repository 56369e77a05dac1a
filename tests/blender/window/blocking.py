"""For the benchmark: how long the window is blocked, on a cuff of 100,000 vertices."""

from time import perf_counter, thread_time

import bpy
import numpy as np
from driver import TICK, drag, inside, pause, press, until
from session import active, addon, design, empty_scene, idle, run, show_only, solving
from sidebar import click
from steps import export_3mf, path, pick

_FIELDS = {"FLOAT": ("value", 1), "FLOAT_VECTOR": ("vector", 3), "FLOAT_COLOR": ("color", 4)}


def longest_gap(name, steps):
    """Between two turns of Blender's event loop, by the clock and in processor time."""
    longest, busiest = 0.0, 0.0
    for _ in steps:
        began, used = perf_counter(), thread_time()
        yield
        longest = max(longest, perf_counter() - began - TICK)
        busiest = max(busiest, thread_time() - used)
    print(f"blocked {name} {longest:.3f} {busiest:.3f}", flush=True)


def press_and_wait(operator):
    yield from click(operator, across=0.75 if operator == "make_design" else 0.6)
    yield from idle()


def follow():
    design().spacing = 0.01
    yield from until(run)
    yield from idle()


def stroke(start, end):
    before = level_set_digest()
    yield from drag(path(start, end))
    yield from until(run)
    yield from idle()
    assert level_set_digest() != before


def level_set_digest():
    data = addon("blender.mesh_data")
    return data.digest(data.find_attribute(active().data, "diffstripes_level_set"))


def first_result():
    yield from click("optimize")
    yield from solving()
    yield from until(lambda: run().shown)
    yield from press("ESC")
    yield from idle()


def write_plainly():
    """The result's attributes onto the mesh, with Blender's undo step and its evaluation."""
    mesh, arrays = active().data, {}
    for each in mesh.attributes:
        if "diffstripes_" in each.name:
            field, width = _FIELDS[each.data_type]
            arrays[each.name, field] = values = np.empty(width * len(each.data), "f4")
            each.data.foreach_get(field, values)
    bare, whole, busy = [], [], []
    for _ in range(5):
        began, used = perf_counter(), thread_time()
        for (name, field), values in arrays.items():
            mesh.attributes[name].data.foreach_set(field, values)
        mesh.update()
        bare.append(perf_counter() - began)
        bpy.ops.ed.undo_push(message="Result")
        bpy.context.view_layer.update()
        whole.append(perf_counter() - began)
        busy.append(thread_time() - used)
        yield from pause()
    print(
        "written", *np.median([whole, busy, bare], axis=1).round(3), len(mesh.vertices), flush=True
    )


def blocking():
    yield from empty_scene()
    with inside():
        bpy.ops.mesh.primitive_cylinder_add(radius=0.03, depth=0.05, end_fill_type="NOTHING")
    active().display_type = "BOUNDS"  # drawing in software would hide everything else
    yield from press("NUMPAD_PERIOD")
    yield from press("WHEELDOWNMOUSE")
    yield from press("WHEELDOWNMOUSE")
    yield from press_and_wait("make_design")
    design().spacing, design().model, design().load_steps = 0.00188, "STRIPES", 1
    design().buckling, design().survey = False, False
    near_side = 0.03 * np.array([np.cos(-0.4), np.sin(-0.4)])
    yield from longest_gap("Generate", press_and_wait("generate_stripes"))
    yield from longest_gap("Follow", follow())
    yield from show_only("Stripes")
    yield from click("pick_brush", across=0.2)
    other = 0.03 * np.array([np.cos(-0.9), np.sin(-0.9)])
    yield from longest_gap("Comb", stroke((*near_side, -0.01), (*other, 0.01)))
    yield from click("pick_brush", across=0.2)
    yield from longest_gap("Pick", pick((*near_side, -0.025)))
    yield from pick((*near_side, 0.025))
    yield from longest_gap("Simulate", press_and_wait("simulate"))
    yield from write_plainly()
    yield from press_and_wait("add_goal")
    yield from longest_gap("Optimize", first_result())
    yield from longest_gap("Export", export_3mf())
