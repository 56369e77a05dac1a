"""Openwork in the sidebar and the viewport."""

import bmesh
import bpy
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.diffstripes_addon.convert.job_to_object import add_design
from diffstripes.diffstripes_addon.convert.object_to_job import job_of
from diffstripes.diffstripes_addon.editing.brush_stroke import Stroke
from diffstripes.diffstripes_addon.mesh.viewport_mesh import shown_points
from diffstripes.diffstripes_addon.results import display_modifier, staleness
from diffstripes.diffstripes_addon.results.snapshot import Snapshot

ops = bpy.ops.diffstripes


@pytest.fixture
def document(cantilever):
    cantilever["mesh"] |= {"cells": [40, 20], "refine": 0}
    cantilever["shell"]["soft"] = "none"
    cantilever["stripes"] = {"along": "x", "angle": "45 deg", "spacing": 0.008}
    cantilever["loads"][0]["vector"] = [0, 0, -0.3]
    return cantilever | {"simulation": {"steps": 2, "buckling": False}}


@pytest.fixture
def lattice(document):
    return add_design(api.Job.from_dict(document), "Lattice")


def evaluated(obj):
    mesh = bmesh.new()
    mesh.from_object(obj, bpy.context.evaluated_depsgraph_get())
    return mesh


def test_choosing_openwork_makes_the_stripes_cross(strip):
    strip.diffstripes.construction = "OPENWORK"
    job = job_of(strip)
    assert job.shell.soft == "none" and job.stripes.crossing and job.shell.rim is None


def test_the_viewport_shows_the_closed_solid_that_is_exported(lattice, tmp_path):
    mesh = evaluated(lattice)
    assert all(edge.is_manifold for edge in mesh.edges)
    assert all(vertex.link_faces for vertex in mesh.verts)
    printed = api.export(job_of(lattice), tmp_path, "stl").volumes["stiff"]
    assert mesh.calc_volume(signed=True) == pytest.approx(printed, rel=0.02)
    assert printed < 0.8 * 0.04 * 0.02 * 0.001


def test_a_curved_lattice_is_closed_too(document):
    document["mesh"] = {"shape": "dome", "radius": 0.015}
    dome = add_design(
        api.Job.from_dict(document | {"regions": {}, "pins": [], "loads": []}), "Dome"
    )
    mesh = evaluated(dome)
    assert all(edge.is_manifold for edge in mesh.edges) and mesh.calc_volume(signed=True) > 0


def test_brushes_and_marks_find_the_vertices_where_the_nodes_put_them(lattice, attribute):
    ops.simulate()
    lattice.diffstripes.view.show_wall = False
    for name, value in (("Deformation", 0.7), ("Magnify", 3.0)):
        display_modifier.set_input(lattice, name, value)
    mesh = evaluated(lattice)
    shown = np.array([vertex.co for vertex in mesh.verts])
    solid = shown_points(lattice)[attribute(lattice, "level_set") > 0]
    assert np.abs(solid[:, 2]).max() > 1e-3
    assert np.linalg.norm(solid[::9, None] - shown, axis=2).min(axis=1).max() < 1e-7


def test_a_combed_lattice_still_follows_its_rim_and_its_pins(lattice, attribute):
    before, stroke = (
        attribute(lattice, "level_set"),
        Stroke(lattice, Snapshot.of(lattice, job_of(lattice))),
    )
    for x in np.linspace(0.01, 0.03, 6):
        stroke.dab(stroke.cast((x, 0.01, 1), (0, 0, -1)), "COMB", 0.012, 1.0)
    stroke.finish(lattice)
    combed = attribute(lattice, "level_set")
    assert np.mean((combed > 0) != (before > 0)) > 0.1

    lattice.diffstripes.pins.clear()
    assert staleness.change_since_result(lattice)
    lattice.diffstripes.use_rim, lattice.diffstripes.rim = True, 0.0
    ops.generate_stripes()
    edge = np.array([vertex.co.y == 0 for vertex in lattice.data.vertices])
    assert (combed[edge] > 0).all() and (attribute(lattice, "level_set")[edge] < 0).any()
