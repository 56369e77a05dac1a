"""Parts of one's own, from the model to a 3MF, by the buttons that the sidebar leads with."""

import os

import bmesh
import bpy
import numpy as np
from driver import clicks, drag, inside, on_screen, press
from session import (
    ITERATIONS,
    active,
    attribute,
    design,
    empty_scene,
    idle,
    members,
    picture,
    points,
)
from sidebar import click
from steps import export_3mf, optimise_and_stop, path, pick

MOST_CLICKS = 15
QUICK = int(ITERATIONS) < 10  # otherwise every setting is left as it comes


def made_from(model, coarser=2):
    yield from empty_scene()
    with inside():
        model()
        bpy.ops.ed.undo_push(message="Model")
    yield from press("NUMPAD_PERIOD")
    yield from press("WHEELDOWNMOUSE")
    yield from press("WHEELDOWNMOUSE")
    yield from click("make_design", across=0.75)
    yield from idle()
    if QUICK:
        design().spacing, design().survey = coarser * design().spacing, False
    yield from picture("1-design")
    yield from click("generate_stripes")
    yield from idle()


def to_a_file():
    """Returns the volume that is printed, in mm³."""
    yield from picture("4-regions")
    yield from click("simulate")
    yield from idle()
    yield from picture("5-simulate")
    moved = np.linalg.norm(attribute("displacement"), axis=1)
    assert moved[members(design().loads[0])].min() > 0 == moved[members(design().pins[0])].max()
    yield from click("add_goal")
    yield from optimise_and_stop(1)
    volumes = yield from export_3mf()
    print(f"{len(clicks)} clicks")
    assert len(clicks) <= MOST_CLICKS
    return sum(volumes)


def cuff():
    def model():
        bpy.ops.mesh.primitive_cylinder_add(radius=0.03, depth=0.05, end_fill_type="NOTHING")

    yield from made_from(model)
    near_side = 0.03 * np.array([np.cos(-0.4), np.sin(-0.4)])
    yield from pick((*near_side, -0.025), "2-rim")
    yield from pick((*near_side, 0.025))
    height = points()[:, 2]
    np.testing.assert_array_equal(members(design().pins[0]), height < -0.025 + 1e-7)
    np.testing.assert_array_equal(members(design().loads[0]), height > 0.025 - 1e-7)
    wall = 32 * 60 * np.sin(np.pi / 32) * 50 * 1000 * design().thickness
    np.testing.assert_allclose((yield from to_a_file()), wall, rtol=0.01)


def stand():
    def model():
        side = [(0.07, 0), (0, 0), (-0.03, 0.08)]
        corners = [(x, y, z) for x, z in side for y in (-0.03, 0.03)]
        bpy.ops.mesh.primitive_plane_add()
        active().data.clear_geometry()
        active().data.from_pydata(corners, [], [(0, 1, 3, 2), (2, 3, 5, 4)])
        wall = active().modifiers.new("Solidify", "SOLIDIFY")
        wall.thickness, wall.use_even_offset = 0.003, True
        solid = bmesh.new()
        solid.from_object(active(), bpy.context.evaluated_depsgraph_get())
        modelled.append(1e9 * solid.calc_volume())

    modelled = []
    yield from made_from(model, coarser=1.3)
    yield from pick((0.04, 0, 0), "2-face")
    yield from pick((-0.03, 0, 0.08))
    height = points()[:, 2]
    np.testing.assert_array_equal(members(design().pins[0]), height < 1e-7)
    np.testing.assert_array_equal(members(design().loads[0]), height > 0.08 - 1e-7)
    np.testing.assert_allclose((yield from to_a_file()), modelled[0], rtol=0.01)


def body():
    """An egg, or the file $DIFFSTRIPES_MESH: held by a painted patch, and loaded at a spot."""

    def model():
        if file := os.environ.get("DIFFSTRIPES_MESH"):
            bpy.ops.wm.obj_import(filepath=file)
        else:
            bpy.ops.mesh.primitive_uv_sphere_add(radius=0.03, scale=(1, 1, 1.3))

    yield from made_from(model)
    low, high = points().min(axis=0), points().max(axis=0)
    centre, up, aside = (low + high) / 2, (high - low) * [0, 0, 0.3], (high - low) * [0, 0.12, 0]
    yield from click("pick_region")
    yield from drag(path(centre - up - aside, centre - up + aside, steps=3), picture("2-patch"))
    yield from idle()
    yield from click("pick_region")
    yield from press("LEFTMOUSE", on_screen(centre + up))
    yield from idle()
    held, loaded = members(design().pins[0]), members(design().loads[0])
    assert 0 < loaded.sum() < held.sum() < 0.1 * len(held)
    assert points()[held, 2].max() < points()[loaded, 2].min()
    shell = bmesh.new()
    shell.from_mesh(design().original_mesh)
    wall = 1e9 * design().thickness * sum(face.calc_area() for face in shell.faces)
    np.testing.assert_allclose((yield from to_a_file()), wall, rtol=0.02)
