"""Slips of the hand: each is refused at once, shows progress, or loses nothing."""

import json
import threading
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from diffstripes.core import activity, api
from diffstripes.core.cli import commands, progress
from diffstripes.core.cli.main import main
from diffstripes.core.report import result_picture
from diffstripes.core.report.lettering import shortened
from diffstripes.core.study.part import prepare
from PIL import Image

RIBS = {"thickness": "1 mm", "stiff": "PLA", "construction": "overlay", "height": "2 mm"}
OPEN = {"thickness": "1 mm", "stiff": "PLA", "soft": "none"}


@pytest.fixture
def run(cantilever, tmp_path, monkeypatch, capsys):
    """Gives the exit status, the summary and the rest."""
    monkeypatch.chdir(tmp_path)

    def run(line, **changes):
        Path("job.toml").write_text(tomli_w.dumps(cantilever | changes), "utf-8")
        return main([*line.split(), "--out", "out"]), *capsys.readouterr()

    return run


def cases(*names):
    force = {"kind": "force", "region": "tip", "vector": [0, 0, -1e-3]}
    return [force | {"case": name} for name in names]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shell": RIBS | {"height": "500 mm"}}, "shell.height: 500 mm is more than the whole"),
        ({"shell": RIBS | {"margin": 3}}, "shell.margin: 3,000 mm"),
        ({"shell": RIBS | {"modelled": 2}}, "shell.modelled"),
        ({"shell": RIBS, "optimizer": {"height": [0, 5]}}, "optimizer.height"),
        ({"optimizer": {"thickness": ["1 mm", 4]}}, "optimizer.thickness"),
        ({"optimizer": {"trim": True, "narrowest": "1 um"}}, "optimizer.narrowest: 0.001 mm"),
        ({"shell": OPEN | {"largest_opening": "1 um"}}, "shell.largest_opening"),
        ({"stripes": {"along": "x", "spacing": 0.01, "nozzle": "1 um"}}, "stripes.nozzle"),
        (
            {"stripes": {"along": "x", "spacing": "0.05 mm"}, "simulation": {"model": "laminate"}}
            | {"mesh": {"shape": "plate", "width": "40 mm", "height": "20 mm"}},
            "566 stripes would cross the part, and the limit is 400",
        ),
        ({"loads": cases(*map(str, range(5000)))}, "5,000 load cases, and the limit is 1,000"),
    ],
)
def test_a_size_that_cannot_be_meant_is_refused_before_meshing(run, monkeypatch, changes, words):
    monkeypatch.delattr(prepare, "clean")
    status, _, said = run("optimize job.toml", **changes)
    assert status == 2 and words in said


@pytest.mark.parametrize("flags", ["--nozzle 1um", "--nozzle 20um --interlock"])
def test_a_nozzle_that_no_printer_has_is_refused(run, flags):
    status, _, said = run(f"export job.toml {flags}")
    assert status == 2 and said.startswith("error: nozzle: ") and "is too fine" in said


@pytest.mark.parametrize("command", ["simulate", "export"])
def test_too_many_stripes_are_not_drawn_on_a_mesh_of_ones_own(run, command):
    fine = {"stripes": {"along": "x", "spacing": "0.05 mm"}, "simulation": {"model": "laminate"}}
    status, _, said = run(f"{command} job.toml", **fine)
    assert status == 2 and "the limit is 400" in said


def test_many_cases_on_a_fine_mesh_are_refused(run):
    mesh = {"shape": "plate", "width": "40 mm", "height": "20 mm", "cells": [99, 49]}
    status, _, said = run("simulate job.toml", mesh=mesh, loads=cases(*map(str, range(500))))
    assert status == 2 and "with 5,000 vertices a simulation takes at most 400" in said


def test_ribs_as_high_as_the_part_is_wide_are_warned_of(cantilever):
    job = api.Job.from_dict(cantilever | {"shell": RIBS | {"height": "20 mm"}})
    assert any("no thin wall" in each for each in api.stripes(job).warnings)


def test_silent_work_says_how_far_it_is(monkeypatch):
    lines, spoke = [], threading.Event()
    monkeypatch.setattr(progress, "FIRST_SIGN", 0)
    monkeypatch.setattr(progress.sys.stderr, "write", lambda s: (lines.append(s), spoke.set()))
    first, second = activity.counted("load cases solved", [int, int])
    first()
    with progress.signs_of_life():
        assert spoke.wait(60)
    second()
    assert lines[0].endswith(" s: 1 of 2 load cases solved\n") and not activity.now()


def test_another_jobs_design_is_set_aside_whole(run):
    assert run("optimize job.toml --iterations 0")[0] == 0
    design = api.load_job("out/design.toml")
    status, summary, _ = run("simulate job.toml")
    assert status == 0 and "also keeps design.toml" in summary and Path("out/design.toml").exists()
    assert run("simulate job.toml", loads=cases("a"), shell=RIBS | {"height": 9})[0] == 2
    assert not Path("out/earlier-1").exists()

    status, _, said = run("simulate job.toml", loads=cases("other"))
    assert status == 0 and "another job" in said and "earlier-1" in said
    assert not [*Path("out").glob("design*"), *Path("out").glob("checkpoint*")]
    assert json.loads(Path("out/report.json").read_text())["cases"][0]["name"] == "other"
    kept = api.load_job("out/earlier-1/design.toml")
    np.testing.assert_array_equal(kept.stripes.phase, design.stripes.phase)
    assert Path("out/earlier-1/checkpoint.npz").exists()


def test_resume_is_advised_only_once_there_is_something_to_resume(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(commands, "prepare_part", interrupt)
        status, _, said = run("optimize job.toml")
    assert status == 130 and "No design was saved" in said and "--resume" not in said
    with monkeypatch.context() as patch:
        patch.setattr(commands, "step_lines", lambda _: interrupt)
        assert "Add --resume" in run("optimize job.toml")[2]
    status, _, said = run("optimize job.toml --resume --iterations 0")
    assert status == 0 and "Nothing to resume" not in said


def test_long_names_stay_in_their_panels_and_many_cases_in_one_picture(run, monkeypatch):
    titles, write = [], result_picture.write
    monkeypatch.setattr(result_picture, "write", lambda *a: (titles.append(a[2]), write(*a)))
    names = [f"{'W' * 240}{number}" for number in range(8)]
    assert run("simulate job.toml", loads=cases(*names), simulation={"buckling": False})[0] == 0
    loaded = [each for each in titles if "moves up to" in each]
    assert len(loaded) == len(set(loaded)) == 6 and all(each.count("…") == 1 for each in loaded)
    assert all(shortened(each, 20, 740) == each for each in titles)
    assert Image.open("out/report.png").height < 2500


def test_the_chart_is_in_millimetres_and_ends_at_the_verdicts_figure(cantilever):
    result = api.optimize(api.Job.from_dict(cantilever), 3)
    reached, _, start, _ = result.goal_figures[0]
    assert len(result.history) == result.iterations + 1 and result.goal_units == ("m",)
    assert result.history[0] == start > result.history[-1] == reached
    titles = [
        title for title, _ in result_picture._panels(api.Job.from_dict(cantilever).stripes, result)
    ]
    assert titles[-1] == "Movement of the loaded area (mm)"
