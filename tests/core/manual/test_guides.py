"""Each page's code is run as it stands, but for few steps, and must do what the page says."""

import csv
import json
import os
import sys
import tomllib
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import trimesh
from diffstripes.core import api
from manual.snippets import follow, pages_with_code

pytestmark = pytest.mark.slow
# Kept close to its rings, the finger turns slowly. The ledge's ribs need their trimming.
STEPS = defaultdict(lambda: 1, {"guides/bend.md": 14, "guides/light.md": 30})


@pytest.fixture(scope="module")
def after(tmp_path_factory):
    """Follow pages, each once and all in one folder as a reader does, and give its `out`."""
    folder = tmp_path_factory.mktemp("manual")
    once = cache(lambda page: follow(page, folder, STEPS[page]))

    def after(*pages):
        for page in pages:
            once(page)
        return folder / "out"

    return after


def report(folder):
    return json.loads((folder / "report.json").read_text("utf-8"))


def sag(folder):
    return report(folder)["cases"][0]["largest_displacement"]


def test_every_page_with_code_has_a_test():
    tests = Path(__file__), Path(__file__).parents[2] / "addon" / "test_manual.py"
    source = "".join(test.read_text("utf-8") for test in tests)
    assert {page for page in pages_with_code() if f'"{page}"' not in source} == set()


def test_the_shelf_sags_ten_times_less_with_the_same_material(after):
    out = after("guides/stiffer.md")
    assert sag(out / "shelf") < sag(out / "start") / 10
    assert report(out / "shelf")["stiff_share"] < report(out / "start")["stiff_share"] + 0.005
    assert report(out / "check")["verify"]["displacement_change"] < 0.05


def test_the_gusset_is_one_solid_and_one_drawing(after):
    out = after("guides/openwork.md")
    check = json.loads((out / "gusset-print/gusset-check.json").read_text("utf-8"))
    assert report(out / "gusset")["cases"][0]["safety_factor"] > 2
    assert list(check["masses"]) == ["stiff"] and not check["warnings"]
    assert (out / "gusset-print/gusset.svg").read_text("utf-8").count("Z") > 1


def test_the_ledge_keeps_its_limit_and_is_lighter_than_the_plain_wall(after):
    out = after("guides/light.md")
    found, check = report(out / "ledge"), out / "ledge-print/ledge-check.json"
    assert found["cases"][0]["travel"][0] <= 1e-3 and not found["warnings"]
    assert found["mass"] < 0.8 * found["plain"]["same_limits"]["mass"]
    masses = json.loads(check.read_text("utf-8"))["masses"]
    assert masses == {"stiff": pytest.approx(found["mass"], rel=0.02)}


def test_the_finger_curls_towards_x(after):
    out = after("guides/bend.md")
    with np.load(out / "finger/result.npz") as result:
        tip = result["vertices"][:, 2] > 0.0799
        rim = (result["vertices"] + result["displacement"][0])[tip]
    *_, (x, y, z) = np.linalg.svd(rim - rim.mean(axis=0))[2]  # the cap's normal
    assert np.degrees(np.arctan(x / z)) == pytest.approx(45, abs=15)
    assert abs(y) < 0.02
    assert not report(out / "finger")["warnings"]
    assert api.load_job(out.parent / "gripper.toml").goals[0].kind == "distance"


def test_the_bracket_is_stiffened_and_printed_in_its_own_shape(after):
    out = after("guides/own-part.md")
    found = report(out / "bracket")
    assert found["objective"][-1] < found["objective"][0] / 10
    assert found["regions"]["foot"]["area"] == pytest.approx(100e-6, rel=0.01)
    volumes = json.loads((out / "print/bracket-check.json").read_text("utf-8"))["volumes"]
    given = trimesh.load(out.parent / "bent-bracket.stl")
    assert 1e9 * sum(volumes.values()) == pytest.approx(given.volume, rel=0.02)


def test_the_shelf_is_printed_and_the_finger_laid_flat(after):
    out = after("guides/stiffer.md", "guides/bend.md", "guides/print.md")
    assert (out / "print/shelf.3mf").is_file() and (out / "print/shelf-check.png").is_file()
    solids = [trimesh.load(out / f"stl/shelf-{role}.stl") for role in ("soft", "stiff")]
    assert all(solid.is_watertight for solid in solids)
    assert 1 < sum(solid.volume for solid in solids) / (60 * 40 * 2) < 1.05  # they overlap
    assert 'id="stitches"' in (out / "flat/finger.svg").read_text("utf-8")
    assert trimesh.load(out / "flat/finger-stiff.stl").bounds[:, 2] == pytest.approx([0, 1])


def test_the_strap_is_linked_laid_on_fabric_and_written_as_a_deck(after):
    out = after("guides/spool-to-part.md") / "strap"
    assert json.loads((out / "strap-check.json").read_text("utf-8"))["interlocked"] > 0.8
    assert "It pauses at about 0.2 mm" in (out / "on-fabric-check.json").read_text("utf-8")
    assert "*CLOAD" in (out / "strap.inp").read_text("utf-8")


@pytest.mark.skipif(
    sys.platform == "win32" and "WINEPREFIX" in os.environ,
    reason="Dask's scheduler hangs as it starts under Wine",
)
def test_the_cluster_adds_a_run_to_the_sweep(after, capsys):
    out = after("guides/stiffer.md", "guides/cluster.md")
    assert "2/3 runs are finished already" in capsys.readouterr().err
    rows = list(csv.DictReader((out / "sweep/sweep.csv").read_text("utf-8-sig").splitlines()))
    assert [row["status"] for row in rows] == ["done"] * 3
    assert [row["stripes.along"] for row in rows] == ["x", "concentric", "y"]  # y lies across
    assert (out / "sweep/sweep.png").is_file()


def test_the_python_example_optimises_exports_and_sweeps(after):
    out = after("reference/python-api.md")
    found = report(out / "strip")
    assert found["iterations"] == 3 and found["objective"][-1] < found["objective"][0]
    assert (out / "strip/design-stiff.stl").is_file()
    assert list(out.glob("strips/runs/*/design.toml"))


def test_the_spool_is_measured(after):
    out = after("guides/spool-to-part.md")
    assert trimesh.load(out / "strip/test-strip.stl").is_volume
    measured = tomllib.loads((out / "my-tpu/material.toml").read_text("utf-8"))
    assert measured["young"] == pytest.approx(35e6, rel=0.015)


def test_the_band_curls_and_the_saddle_is_found(after):
    out = after("guides/flat-print.md")
    with np.load(out / "band/result.npz") as result:
        ends = result["vertices"][:, 0] < 1e-9
        assert result["displacement"][0, ends, 2].max() < -5e-3  # away from the stripes
    (goal,) = report(out / "saddle")["goals"]
    assert goal["reached"] < 0.01 * goal["wanted"]
    assert 'id="at_ease"' in (out / "saddle-print/design.svg").read_text("utf-8")
