"""Openwork as one solid, as outlines for a laser, and for other programs."""

import os
import shutil

import ezdxf
import meshio
import numpy as np
import pytest
import shapely
import trimesh
from diffstripes.core import api
from diffstripes.core.errors import InputError
from diffstripes.core.fabrication import struts
from openwork_jobs import lattice
from verification import calculix


def sharpest_turn(loop):
    sides = np.diff(loop @ [1, 1j])
    sides = sides[np.abs(sides) > 0.02]
    return np.degrees(np.abs(np.angle(sides / np.roll(sides, 1)))).max()


@pytest.fixture(scope="module")
def diamonds():
    return lattice(stripes={"angle": "45 deg"})


def test_it_is_one_closed_solid_with_round_corners(diamonds, tmp_path):
    done = api.export(diamonds, tmp_path, "stl")
    (solid,) = map(trimesh.load, done.files)
    assert solid.is_watertight and solid.is_winding_consistent and solid.body_count == 1
    assert solid.volume == pytest.approx(800 * api.stripes(diamonds).stiff_share, rel=0.01)
    assert not done.warnings and f"Openings: {1 - solid.euler_number // 2}." in done.notes[0]
    top = shapely.union_all(shapely.polygons(solid.triangles[solid.face_normals[:, 2] > 0.9]))
    assert max(sharpest_turn(np.array(each.coords)[:, :2]) for each in top.interiors) < 45


def test_a_large_solid_is_simplified_within_a_tenth_of_the_nozzle(monkeypatch, tmp_path):
    job = lattice(
        mesh={"shape": "dome", "radius": 0.02, "width": None, "height": None, "cells": None},
        regions={},
        pins=[],
        loads=[],
    )
    full = trimesh.load(*api.export(job, tmp_path / "full", "stl").files)
    monkeypatch.setattr(struts, "MOST_TRIANGLES", 0)
    light = trimesh.load(*api.export(job, tmp_path / "light", "stl").files)
    assert light.is_volume and light.euler_number == full.euler_number
    assert len(light.faces) < 0.4 * len(full.faces) and light.volume == pytest.approx(
        full.volume, rel=0.02
    )
    assert np.abs(np.abs(np.linalg.norm(light.triangles_center, axis=1) - 20).max() - 0.5) < 0.05


def test_a_laser_cuts_the_outline_and_every_opening(diamonds, tmp_path):
    (path,) = api.export(diamonds, tmp_path, "dxf").files
    loops = [shapely.Polygon(each.points()) for each in ezdxf.readfile(path).modelspace()]
    areas = sorted(each.area for each in loops)
    assert areas[-1] == pytest.approx(800)
    assert 1 - sum(areas[:-1]) / 800 == pytest.approx(api.stripes(diamonds).stiff_share, rel=0.01)
    text = api.export(diamonds, tmp_path, "svg").files[0].read_text("utf-8")
    assert text.count("Z") == len(loops) and 'fill="#' not in text


def test_paraview_gets_the_struts_alone(diamonds, tmp_path):
    fields = meshio.read(*api.export(diamonds, tmp_path, "vtu").files)
    area = trimesh.Trimesh(fields.points, fields.cells_dict["triangle"]).area
    assert area == pytest.approx(800 * api.stripes(diamonds).stiff_share, rel=1e-4)
    assert "stress_soft" not in fields.point_data and fields.point_data["stress_stiff"].max() > 0


@pytest.mark.skipif(
    not shutil.which("ccx") and not os.environ.get("CI"), reason="run `make calculix`"
)
def test_calculix_agrees():
    pins = [{"region": "root"}, {"kind": "hinge", "region": "all", "axes": "y"}]
    loads = [
        {"kind": "force", "region": "tip", "vector": [0, 0, -0.01]},
        {"kind": "pressure", "value": -30},
    ]
    job = lattice(mesh={"cells": [24, 12]}, stripes={"spacing": 0.012}, pins=pins, loads=loads)
    ours = api.simulate(job)
    theirs = calculix.run(*calculix.decks(job))
    assert calculix.apart(ours.displacement[0, ours.level_set > 0], theirs) < 0.05


def test_the_check_finds_struts_below_the_nozzle(diamonds, tmp_path):
    assert "Struts or openings" in api.export(diamonds, tmp_path, nozzle=0.003).warnings[0]


@pytest.mark.parametrize("option", [{"interlock": True}, {"overlap": 1e-4}, {"one_extruder": True}])
def test_what_needs_two_materials_is_refused(diamonds, tmp_path, option):
    with pytest.raises(InputError, match="one solid of one material"):
        api.export(diamonds, tmp_path, **option)
