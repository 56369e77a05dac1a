"""Live simulation and live design on a plate, with the seconds from each edit to its answer."""

from time import perf_counter

import bpy
import numpy as np
from driver import drag, inside, middle, move, on_screen, pause, press, until
from session import (
    active,
    addon,
    attribute,
    design,
    empty_scene,
    idle,
    level_set,
    members,
    ops,
    picture,
    points,
    show_only,
)
from sidebar import click, find
from steps import path


def _answered(name, edit):
    before, live = attribute("displacement"), addon("running.live")
    yield from edit
    began = perf_counter()
    yield from until(lambda: design().report.cases and differs(attribute("displacement"), before))
    print(f"live: {name} answered in {perf_counter() - began:.2f} s")
    yield from picture(name)
    yield from until(lambda: not live.doing(active()))


def differs(one, other):
    return np.abs(one - other).max() > 1e-3 * np.abs(other).max()


def _double_the_force():
    with inside():
        design().loads[0].force.z *= 2
        active().update_tag()
        bpy.context.view_layer.update()
    yield


def _plate(spacing):
    yield from empty_scene()
    with inside():
        bpy.ops.mesh.primitive_plane_add("EXEC_DEFAULT", True, size=0.1)
        for name, ends in (("Near", [0, 1]), ("Far", [2, 3])):
            active().vertex_groups.new(name=name).add(ends, 1, "REPLACE")
        ops.make_design()
        design().spacing = spacing
        ops.add_pin(vertex_group="Near")
        ops.add_load(vertex_group="Far")
        bpy.ops.view3d.view_selected()
    yield from show_only("Stripes")


def live():
    yield from _plate(0.03)
    yield from press("LEFTMOUSE", (yield from find(".live", across=0.78)))
    yield from until(lambda: design().report.cases and not addon("running.live").doing(active()))
    yield from idle()
    yield from _answered("1-force", _double_the_force())
    yield from click("pick_brush", across=0.2)
    yield from _answered("2-stroke", drag(path((-0.03, -0.03, 0), (0, 0, 0), (0.02, 0.03, 0))))
    assert not ops.stop.poll()


def _redrawn(name, before):
    began = perf_counter()
    yield from until(lambda: ((level_set() > 0) != (before > 0)).mean() > 0.1)
    print(f"live design: {name} redrawn in {perf_counter() - began:.2f} s")
    assert not ops.stop.poll()  # nothing is locked
    yield from picture(name)


def live_design():
    doing = addon("running.live").doing
    yield from _plate(0.02)
    with inside():
        design().loads[0].force = (0, 0, -0.147)
        ops.add_goal()
        design().crossing = design().trim = True
    yield from press("LEFTMOUSE", (yield from find(".live_design")))
    yield from until(lambda: doing(active()) == "Finishing the design…")
    yield from picture("1-draft")

    before, (tail, tip) = level_set(), addon("ui.force_handles").arrows(active())[0]
    yield from move(middle())
    yield from move(on_screen(tip))
    yield from pause()
    # The pattern follows while the button is still down.
    yield from drag(path(tip, tail + np.array([0.03, 0, 0]), steps=3), _redrawn("2-drag", before))
    assert design().loads[0].force.x > 0.14

    yield from click("pick_brush", across=0.2)
    yield from drag(path((-0.03, -0.02, 0), (0.03, -0.02, 0)))
    yield from until(lambda: doing(active()))
    yield from until(lambda: not doing(active()))
    yield from picture("3-finished")
    assert not addon("running.live").error(active())
    assert design().report.steps and design().report.cases[0].safety_factor > 1
    combed = members(design().constraints[0])
    assert abs(points()[combed, 1].mean() + 0.02) < 0.003
    along = np.abs(attribute("direction")[combed, :2]).max(axis=1)
    assert np.median(along) > 0.95  # one of the two families still follows the stroke
