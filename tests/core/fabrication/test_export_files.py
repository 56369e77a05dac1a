"""The files of an export, as lib3mf and PrusaSlicer read them; their names; and failures."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import lib3mf
import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main

needs_slicer = pytest.mark.skipif(
    not shutil.which("prusa-slicer") and not os.environ.get("CI"), reason="run `make slicer`"
)


@pytest.fixture
def halves():
    """20 × 10 × 1 mm, stiff where x is over 12 mm."""
    x = np.tile(np.linspace(0, 20, 5), 3)
    return api.Job.from_dict(
        {
            "mesh": {"shape": "plate", "width": "20 mm", "height": "10 mm", "cells": [4, 2]},
            "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
            "stripes": {"level_set": x - 12},
        }
    )


def read_3mf(path):
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromBuffer(path.read_bytes())
    assert reader.GetWarningCount() == 0 and model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    meshes, found = model.GetMeshObjects(), {}
    while meshes.MoveNext():
        mesh = meshes.GetCurrentMeshObject()
        assert mesh.IsManifoldAndOriented()
        found[str(mesh.GetModelResourceID())] = mesh
    return model, found


@pytest.mark.parametrize("slicer", ["prusa", "prusa3", "bambu"])
@pytest.mark.parametrize(
    ("options", "height"),
    [({}, 1), ({"overlap": "0.2 mm"}, 1), ({"stripes_only": True, "height": "0.6 mm"}, 0.6)],
)
def test_lib3mf_accepts_a_part_that_stands_on_the_bed(halves, tmp_path, slicer, options, height):
    (path,) = api.export(halves, tmp_path, "3mf", slicer=slicer, **options).files
    box = read_3mf(path)[0].GetOutbox()
    low, high = np.array(box.MinCoordinate), np.array(box.MaxCoordinate)
    assert high - low == pytest.approx([8 if "height" in options else 20, 10, height], abs=1e-4)
    assert low == pytest.approx([20, 20, 0], abs=1e-4)


def test_the_bambu_flavour_gives_each_component_an_extruder(halves, tmp_path):
    (path,) = api.export(halves, tmp_path, slicer="orca").files
    _model, meshes = read_3mf(path)
    settings = ElementTree.fromstring(zipfile.ZipFile(path).read("Metadata/model_settings.config"))
    extruders = {
        meshes[part.get("id")].GetName(): part.find("metadata[@key='extruder']").get("value")
        for part in settings.iter("part")
    }
    assert extruders == {"soft": "1", "stiff": "2"}


def test_the_flavour_for_prusa_slicer_3_gives_each_component_an_extruder(halves, tmp_path):
    (path,) = api.export(halves, tmp_path, slicer="prusa3", interlock=True).files
    model, meshes = read_3mf(path)
    project = json.loads(zipfile.ZipFile(path).read("Metadata/PrusaSlicer3_project.json"))
    (whole,) = project["objects"]
    extruders = {
        meshes[str(part["id"])].GetName(): part["volume_settings"]["extruder"]
        for part in whole["volumes"]
    }
    assert extruders == {"soft": 1, "stiff": 2} and project["config_containers"] == []
    settings = whole["object_settings"]
    assert settings["layer_height"] == 0.2 and isinstance(settings["perimeters"], int)
    assert model.GetMetaDataGroup().GetMetaDataByKey("", "Application").GetValue() == "DiffStripes"


@pytest.mark.parametrize(("slicer", "other"), [(None, "(prusa3)"), ("prusa3", "(prusa)")])
def test_a_note_names_the_flavour_for_the_other_prusa_slicer(halves, tmp_path, slicer, other):
    assert other in api.export(halves, tmp_path, slicer=slicer).notes[-1]
    assert not api.export(halves, tmp_path, slicer=slicer, stripes_only=True).notes


@needs_slicer
def test_prusa_slicer_prints_each_material_with_its_own_extruder(halves, tmp_path):
    (path,) = api.export(halves, tmp_path, name='a "<b>" & 縞').files
    gcode = tmp_path / "part.gcode"
    printer = ["--nozzle-diameter", "0.4,0.4", "--skirts", "0", "--datadir", tmp_path / "profile"]
    command = ["prusa-slicer", "--export-gcode", "--dont-arrange", *printer, "-o", gcode, path]
    subprocess.run(command, check=True, timeout=120, env=os.environ | {"LC_ALL": "C.UTF-8"})
    printed = {}
    for line in gcode.read_text(encoding="utf-8").splitlines():
        if re.fullmatch(r"T\d", line):
            places = printed.setdefault(line, [])
        elif move := re.match(r"G1 X([\d.]+) Y[\d.]+ E", line):
            places.append(float(move[1]) - 20)
    spans = {tool: (min(x), max(x)) for tool, x in printed.items()}
    assert spans == {"T0": pytest.approx((0, 12), abs=0.4), "T1": pytest.approx((12, 20), abs=0.4)}


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("a\"b'<c>&d:e/f\\g", "a_b'_c_&d_e_f_g"),
        ("縞模様 полосы خطوط", "縞模様 полосы خطوط"),
        ("../../up", "_.._up"),
        ("NUL.part", "_NUL.part"),
        ("...", "design"),
        ("縞" * 100, "縞" * 60),
    ],
)
def test_any_name_stays_text_and_gives_a_file_name(halves, tmp_path, name, stem):
    for slicer in ("prusa", "bambu"):
        (path,) = api.export(halves, tmp_path, name=name, slicer=slicer).files
        assert path == tmp_path / f"{stem}.3mf"
        model = read_3mf(path)[0]
        assert model.GetMetaDataGroup().GetMetaDataByKey("", "Title").GetValue() == name
        with zipfile.ZipFile(path) as archive:
            settings = ElementTree.fromstring(archive.read(archive.namelist()[-1]))
        assert settings.find("object/metadata[@key='name']").get("value") == name
    (path,) = api.export(halves, tmp_path, "svg", name=name).files
    assert ElementTree.parse(path).find("{*}title").text == name


def test_letters_that_xml_cannot_hold_become_spaces(halves, tmp_path):
    (path,) = api.export(halves, tmp_path, "svg", name="a\0b\x1bc\udc80d").files
    assert path.name == "a_b_c_d.svg" and ElementTree.parse(path).find("{*}title").text == "a b c d"


def listing(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("failing_move", range(4))
def test_a_file_that_cannot_be_replaced_restores_the_pair(
    halves, tmp_path, monkeypatch, failing_move
):
    api.export(halves, tmp_path, "stl")
    before, moves, replace = listing(tmp_path), {}, Path.replace

    def locked(source, target):
        if moves.setdefault((source, target), len(moves)) == failing_move:  # at every try
            raise PermissionError("open in a slicer")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError):
        api.export(halves, tmp_path, "stl", overlap="1 mm")
    assert listing(tmp_path) == before


def test_running_out_of_space_leaves_the_earlier_export(halves, tmp_path):
    resource = pytest.importorskip("resource", reason="only POSIX can limit a file's size")
    api.save_job(halves, tmp_path / "part.toml")
    out = tmp_path / "out"
    command = ["export", str(tmp_path / "part.toml"), "--out", str(out), "--format", "stl"]
    assert main(command) == 0
    before = listing(out)
    script = "import sys; from diffstripes.core.cli.main import main; sys.exit(main())"
    run = subprocess.run(
        [sys.executable, "-B", "-c", script, *command, "--overlap", "1mm"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        capture_output=True,
        text=True,
    )
    assert run.returncode == 1 and "free space" in run.stderr
    assert listing(out) == before


def test_the_command_reports_masses_and_a_solid_left_from_before(halves, tmp_path, capsys):
    api.save_job(halves, tmp_path / "part.toml")
    command = ["export", str(tmp_path / "part.toml"), "--out", str(tmp_path), "--format", "stl"]
    assert main(command) == 0
    report = json.loads((tmp_path / "part-check.json").read_text())
    assert report["files"] == ["part-soft.stl", "part-stiff.stl"] and not report["warnings"]
    assert report["masses"] == pytest.approx({"soft": 120e-9 * 1220, "stiff": 80e-9 * 1240})
    assert "Uses 0.146 g of TPU 95A (0.12 cm3)" in capsys.readouterr().out
    assert main([*command, "--stripes-only"]) == 0
    assert "part-soft.stl is from an earlier export" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--nozzle 0.4", "nozzle: 400 mm is over the limit"),
        ("--overlap=-1mm", "overlap: expected a value at least 0"),
        ("--format svg --overlap 0.1mm", "overlap: this is for a pair of solids"),
        ("--format stl --slicer orca", "slicer: this is for a 3MF"),
        ("--height 1mm", "height: this is for a flat pattern"),
        ("--repeat 3", "repeat: expected two counts"),
        ("--format dxf --seam lefft", 'Did you mean "left"'),
        ("--format dxf --seam left", "no edge inside"),
        ("--format dxf --seam all", "one vertex wide"),
    ],
)
def test_a_bad_flag_is_named_and_writes_nothing(flags, message, tmp_path, capsys):
    assert main(["export", "variable-stiffness", "--out", str(tmp_path), *flags.split()]) == 2
    assert message in capsys.readouterr().err and not listing(tmp_path)
