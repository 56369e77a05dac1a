"""Solids, as trimesh reads and welds them from the STL files."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh
from diffstripes.core import api
from diffstripes.core.study.laminate.bands import printed_model
from diffstripes.core.surface.shapes import primitives

SHELL = {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"}


def job_on(mesh, level_set, **shell):
    return api.Job.from_dict(
        {
            "mesh": {"vertices": mesh.vertices, "triangles": mesh.triangles},
            "shell": SHELL | shell,
            "stripes": {"level_set": level_set},
        }
    )


def solids_of(job, folder, **options):
    """Each solid, checked to be closed, manifold and facing out after welding to 0.1 µm."""
    solids = {}
    for path in api.export(job, folder, "stl", **options).files:
        solid = trimesh.load(path)
        solid.merge_vertices(digits_vertex=4)
        assert solid.is_watertight and solid.is_winding_consistent and solid.volume > 0
        # A pinched vertex has more than one fan of faces about it.
        corners = 3 * solid.face_adjacency[:, :, None] + np.argmax(
            solid.faces[solid.face_adjacency][:, :, None]
            == solid.face_adjacency_edges[:, None, :, None],
            axis=-1,
        )
        fans = trimesh.graph.connected_component_labels(corners.transpose(0, 2, 1).reshape(-1, 2))
        assert fans.max() + 1 == len(solid.vertices)
        solids[path.stem.rpartition("-")[2]] = solid
    return solids


def assert_simulated_volumes(job, solids):
    model = printed_model(job)
    body = model.shell.cut(model.pattern.level_set)
    volumes = 1e9 * body.prisms.volumes.sum(axis=0)
    stiff = body.layout[1] | job.shell.ribbed
    simulated = {"soft": volumes[~stiff].sum(), "stiff": volumes[stiff].sum()}
    found = {role: solids[role].volume if role in solids else 0 for role in simulated}
    assert found == pytest.approx(simulated, rel=0.02)


@pytest.mark.parametrize("preset", api.presets())
@pytest.mark.slow
def test_a_preset_gives_solids_of_the_simulated_volume(preset, tmp_path):
    job = api.load_job(preset)
    if job.simulation.model == "laminate" or job.to_flatten:  # with fewer bands, to be quick
        job = replace(job, stripes=replace(job.stripes, spacing=3 * job.stripes.spacing))
    assert_simulated_volumes(job, solids_of(job, tmp_path))


def test_branch_points_on_a_closed_surface(tmp_path):
    mesh, stripes = {"shape": "sphere", "radius": "15 mm"}, {"along": "z", "spacing": "14 mm"}
    job = api.Job.from_dict({"mesh": mesh, "shell": SHELL, "stripes": stripes})
    solids = solids_of(job, tmp_path)
    assert_simulated_volumes(job, solids)
    ball = 4 / 3 * np.pi * (15.5**3 - 14.5**3)
    assert solids["soft"].volume + solids["stiff"].volume == pytest.approx(ball, rel=0.01)


@pytest.mark.parametrize("size", [0.002, 0.02, 0.9])
@pytest.mark.parametrize("overlap", [0, 0.005])
def test_interfaces_through_vertices_and_saddles(size, overlap, tmp_path):
    mesh = primitives.dome(size, 8)
    level_set = np.random.default_rng(1).choice([-1, 0, 1e-9, 1], len(mesh.vertices))
    job = job_on(mesh, level_set, thickness=size / 20)
    solids = solids_of(job, tmp_path, overlap=overlap * size)
    if not overlap:
        assert_simulated_volumes(job, solids)


def test_the_solids_share_their_interface_face_for_face(tmp_path):
    mesh = primitives.sphere(0.02, 6)
    solids = solids_of(job_on(mesh, np.sin(mesh.vertices @ [300, 200, 100])), tmp_path)
    both = trimesh.util.concatenate(list(solids.values()))
    both.merge_vertices()
    alone = trimesh.grouping.group_rows(np.sort(both.faces, axis=1), require_count=1)
    # Without the faces that both have, an inner and an outer sphere are left.
    skin = both.submesh([alone], append=True, repair=False)
    assert skin.is_watertight and skin.body_count == 2 and skin.euler_number == 4


def test_an_overlap_has_the_width_asked_for(tmp_path):
    mesh = primitives.plate(0.02, 0.01, 10, 5)
    job = job_on(mesh, np.tanh(400 * (mesh.vertices[:, 0] - 0.009)))
    solids = solids_of(job, tmp_path, overlap="0.3 mm")
    assert solids["soft"].bounds == pytest.approx(np.array([[0, 0, -0.5], [9.15, 10, 0.5]]))
    assert solids["stiff"].bounds == pytest.approx(np.array([[8.85, 0, -0.5], [20, 10, 0.5]]))
    assert solids["stiff"].volume == pytest.approx(111.5, rel=1e-4)


@pytest.mark.parametrize("overlap", [0, 0.2])
def test_an_overlay_lies_on_the_outside_of_a_whole_sheet(overlap, tmp_path):
    mesh = primitives.tube(0.01, 0.02, 96, 5)
    job = job_on(mesh, mesh.vertices[:, 2] - 0.015, construction="overlay", height="2 mm")
    solids = solids_of(job, tmp_path, overlap=f"{overlap} mm")
    assert solids["soft"].volume == pytest.approx(np.pi * (10.5**2 - 9.5**2) * 20, rel=2e-3)
    ring = np.pi * (12.5**2 - (10.5 - overlap) ** 2)
    assert solids["stiff"].volume == pytest.approx(ring * 5, rel=2e-3)
    if not overlap:
        assert_simulated_volumes(job, solids)


def test_ribs_are_one_wavy_solid(tmp_path):
    job = api.Job.from_dict(
        {
            "mesh": {"shape": "plate", "width": "40 mm", "height": "10 mm", "cells": [80, 4]},
            "shell": {"thickness": 4e-4, "stiff": "PLA", "construction": "ribs", "height": 4e-3},
            "stripes": {"along": [0, 1, 0], "spacing": "10 mm"},
        }
    )
    (wall,) = solids_of(job, tmp_path).values()
    x = np.linspace(0, 40, 4001)
    length = np.hypot(np.diff(x), np.diff(2 * np.cos(2 * np.pi * x / 10))).sum()
    assert wall.body_count == 1
    assert wall.volume == pytest.approx(length * 10 * 0.4, rel=0.02)
    assert wall.extents[2] == pytest.approx(4.4, rel=0.02)


def test_faces_that_touch_at_a_vertex_are_parted(tmp_path):
    corners = 0.01 * np.array([[0, 0, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [-1, -1, 0.0]])
    bow_tie = primitives.Mesh(corners, np.array([[0, 1, 2], [0, 3, 4]]))
    solids = solids_of(job_on(bow_tie, np.ones(5)), tmp_path)
    assert list(solids) == ["stiff"] and solids["stiff"].body_count == 2
    assert solids["stiff"].volume == pytest.approx(200, rel=1e-3)


def test_a_part_far_from_the_origin_survives_single_precision(tmp_path):
    near = primitives.dome(0.01, 8)
    job = job_on(primitives.Mesh(near.vertices + 500, near.triangles), near.vertices[:, 0])
    assert_simulated_volumes(job, solids_of(job, tmp_path))


@pytest.mark.parametrize(
    "periodic",
    [{"pins": [{"kind": "periodic", "along": a} for a in "xy"]}, {"loads": [{"kind": "tile"}]}],
)
def test_a_repeated_tile_has_no_seam(periodic, tmp_path):
    mesh = primitives.plate(0.02, 0.01, 16, 8)
    level_set = np.sin(2 * np.pi * mesh.vertices @ [50, 100, 0] + 0.3)
    job = api.Job.from_dict(job_on(mesh, level_set).to_dict() | periodic)
    tiled = solids_of(job, tmp_path, repeat=(3, 2))["stiff"]
    large = primitives.plate(0.06, 0.02, 48, 16)
    job = job_on(large, np.sin(2 * np.pi * large.vertices @ [50, 100, 0] + 0.3))
    whole = solids_of(job, tmp_path)["stiff"]
    assert tiled.extents == pytest.approx([60, 20, 1])
    assert (tiled.body_count, tiled.area) == (whole.body_count, pytest.approx(whole.area))


def test_only_a_tile_whose_pattern_fits_is_repeated(tmp_path):
    mesh = primitives.plate(0.02, 0.01, 4, 2)
    job = job_on(mesh, mesh.vertices[:, 0] - 0.007)
    with pytest.raises(api.InputError, match="periodic in no direction"):
        api.export(job, tmp_path, repeat="2x1")
    job = api.Job.from_dict(job.to_dict() | {"pins": [{"kind": "periodic", "along": "x"}]})
    with pytest.raises(api.InputError, match="pattern differs"):
        api.export(job, tmp_path, repeat="2x1")
