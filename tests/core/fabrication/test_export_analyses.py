"""Decks as CalculiX runs them, against closed forms and the simulation; and fields for ParaView."""

import os
import shutil
from dataclasses import dataclass, replace

import meshio
import numpy as np
import printed
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main
from diffstripes.core.job.kinds.loads import Gravity
from verification import calculix

needs_calculix = pytest.mark.skipif(
    not shutil.which("ccx") and not os.environ.get("CI"), reason="run `make calculix`"
)
ROOT = {"region": "root"}
SOFT, STIFF = ({"young": young, "poisson": 0, "density": 1000} for young in (1e7, 4e7))


def strip(pins, loads, cells=(8, 2), level_set=None, **shell):
    """30 × 10 × 1 mm, stiff where x is over 12 mm."""
    x, y = (
        each.ravel() for each in np.meshgrid(*map(np.linspace, (0, 0), (30, 10), np.add(cells, 1)))
    )
    return api.Job.from_dict(
        {
            "mesh": {"shape": "plate", "width": "30 mm", "height": "10 mm", "cells": list(cells)},
            "shell": {"thickness": "1 mm", "soft": SOFT, "stiff": STIFF} | shell,
            "stripes": {"level_set": level_set(x, y) if level_set else x - 12},
            "regions": {
                "root": {"box": [[0, -1, -1], [0, 1, 1]]},
                "tip": {"box": [["30 mm", -1, -1], [1, 1, 1]]},
                "end": {"box": [["22.5 mm", -1, -1], [1, 1, 1]]},
            },
            "pins": pins,
            "loads": loads,
            "simulation": {"steps": 1, "buckling": False},
        }
    )


def force(region, *vector, **keys):
    return {"kind": "force", "region": region, "vector": vector, **keys}


def solved(job):
    """For each case, at the job's vertices."""
    count = len(api.stripes(job).vertices)
    return [calculix.run(deck)[:count] for deck in calculix.decks(job)]


@needs_calculix
def test_each_case_has_a_deck_that_gives_the_closed_form():
    loads = [force("tip", 0.01, 0, 0, case="pull"), force("tip", 0, 0, 1e-5, case="bend")]
    pulled, bent = solved(strip([ROOT], loads))
    assert pulled[8::9, 0] == pytest.approx(0.01 / 1e-5 * (0.012 / 1e7 + 0.018 / 4e7), rel=1e-3)
    flexibility = (0.03**3 - 0.018**3) / 1e7 + 0.018**3 / 4e7
    assert bent[8::9, 2] == pytest.approx(1e-5 * flexibility / 3 / (1e-11 / 12), rel=0.01)


@needs_calculix
def test_an_overlay_sags_under_its_weight_as_a_beam_of_two_layers():
    gravity, shell = {"kind": "gravity", "vector": [0, 0, -0.1]}, {"construction": "overlay"}
    (moved,) = solved(strip([ROOT], [gravity], level_set=lambda x, y: 1 + x, height=1e-3, **shell))
    stiffness = 1e-9 * (5e7 / 12 + 1e7 * 4e7 / 5e7)
    assert moved[8::9, 2] == pytest.approx(-0.1 * 2 * 0.03**4 / (8 * stiffness), rel=0.01)


@needs_calculix
@pytest.mark.slow
def test_a_loose_sealed_tube_swells_about_its_middle():
    document = {
        "mesh": {"shape": "tube", "radius": "10 mm", "length": "10 mm", "cells": [12, 2]},
        "shell": {"thickness": "1 mm", "soft": SOFT, "stiff": SOFT},
        "stripes": {"level_set": -np.ones(36)},
        "loads": [{"kind": "pressure", "value": 100, "sealed": True}],
    }
    (moved,) = solved(api.Job.from_dict(document))
    apothem = 0.01 * np.cos(np.pi / 12)
    stretch = 100 * apothem / 2 / (1e7 * 1e-3)
    assert moved[:, 2] == pytest.approx(stretch * np.repeat([-5e-3, 0, 5e-3], 12), abs=2e-8)


def _slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@needs_calculix
@pytest.mark.parametrize(
    ("pins", "loads"),
    [
        _slow([ROOT, {"region": "tip", "rotate": ["30 deg", 0, 0], "move": ["1 mm", 0, 0]}], []),
        _slow(
            [ROOT | {"kind": "hinge"}, {"kind": "hinge", "region": "tip", "axes": "z"}],
            [{"kind": "pressure", "value": "300 Pa"}],
        ),
        _slow(
            [
                ROOT,
                {"kind": "grip", "region": "end", "turns": "y", "axes": "z", "move": [0, 0, 1e-3]},
            ],
            [],
        ),
        _slow([{"kind": "foundation", "stiffness": "0.1 kPa/mm"}], [force("end", 0, 0, -0.005)]),
        _slow([{"kind": "foundation", "stiffness": 1e7, "axes": "xyz"}], [force("tip", 1, 0, 0)]),
        _slow([{"kind": "periodic", "along": "x", "move": ["1 mm", 0, 0]}], []),
        _slow([], [{"kind": "tile", "directions": 2}]),
    ],
)
def test_calculix_agrees_on_each_pin_and_load(pins, loads):
    def band(x, y):
        return np.cos(np.pi * (x - 14) / 15) + 0.3 * np.cos(np.pi * y / 5)

    job = strip(pins, loads, (12, 4), band, soft="TPU 85A", stiff="TPU 95A")
    for ours, theirs in zip(api.simulate(job).displacement, solved(job), strict=True):
        assert calculix.apart(ours, theirs) < 0.05


@pytest.mark.parametrize(
    ("job", "named"),
    [
        ("shirt", 'loads[0], of the kind "contact"'),
        ("actuator", "shell.soft.fibre_young"),
        (
            strip([ROOT], [{"kind": "moment", "region": "tip", "vector": [0, 1e-5, 0]}]),
            'loads[0], of the kind "moment"',
        ),
        (strip([{"kind": "periodic", "along": "y", "rotate": [0.1, 0, 0]}], []), "pins[0].rotate"),
        (strip([ROOT], []), "nothing loads the part"),
        (strip([], [force("tip", 1, 0, 0)]), "free to slide along x"),
    ],
)
def test_what_a_deck_cannot_hold_is_refused_by_name(job, named, tmp_path):
    with pytest.raises(api.InputError) as refusal:
        api.export(api.load_job(job) if isinstance(job, str) else job, tmp_path, "inp")
    assert named in str(refusal.value) and not list(tmp_path.iterdir())


def test_a_key_that_the_deck_has_never_heard_of_is_refused(tmp_path):
    @dataclass(frozen=True, kw_only=True)
    class Spinning(Gravity):
        spin: float = 0.0

    job = strip([ROOT], [])
    assert api.export(replace(job, loads=(Spinning(),)), tmp_path, "inp").files
    with pytest.raises(api.InputError, match=r"loads\[0\]\.spin"):
        api.export(replace(job, loads=(Spinning(spin=1.0),)), tmp_path, "inp")


def test_the_command_names_the_decks_and_keeps_a_name_out_of_the_cards(tmp_path, capsys):
    loads = [force("tip", 1, 0, 0, case="a\n*STEP"), force("tip", 0, 1, 0, case="縞")]
    api.save_job(strip([ROOT], loads), tmp_path / "part.toml")
    command = ["export", str(tmp_path / "part.toml"), "--out", str(tmp_path / "out")]
    assert main([*command, "--format", "inp"]) == 0
    assert 'part-case2.inp is "縞"' in capsys.readouterr().out
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "part-case2.inp",
        "part.inp",
    ]
    assert (tmp_path / "out/part.inp").read_text("utf-8").count("\n*STEP") == 1
    assert main([*command, "--format", "vtu", "--repeat", "2x2"]) == 2
    assert "repeat: this is for a printer" in capsys.readouterr().err


def test_a_laminates_deck_has_bands_and_its_fields_have_none(tmp_path):
    document = strip([ROOT], [force("tip", 0.01, 0, 0)], soft="Ecoflex 00-30").to_dict()
    document["stripes"] = {"along": "y", "spacing": "5 mm"}
    document["simulation"]["model"] = "laminate"
    deck, grid = (api.export(api.Job.from_dict(document), tmp_path, f) for f in ("inp", "vtu"))
    assert deck.files[0].read_text("utf-8").count("TYPE=C3D15") == 2
    assert "resolves each band" in deck.notes[0] and "rubber's volume" in deck.notes[1]
    assert not meshio.read(*grid.files).cell_data and "no bands" in grid.notes[0]


def test_meshio_reads_the_fields_of_a_bar_in_tension(tmp_path):
    loads = [force("tip", 0.01, 0, 0, case='<a> & "縞"'), force("tip", 0.02, 0, 0, case="b")]
    grid = meshio.read(*api.export(strip([ROOT], loads), tmp_path, "vtu").files)
    x, triangles, fields = grid.points[:, 0], grid.cells_dict["triangle"], grid.point_data
    assert np.array_equal(grid.cell_data["stiff"][0], x[triangles].mean(axis=1) > 12)
    assert fields['displacement <a> & "縞"'][x == 30, 0] == pytest.approx(1.65e-3, rel=1e-3)
    assert fields["stress_soft b"] == pytest.approx(0.002 * (x < 12.001), rel=1e-3)
    assert fields["strain_stiff b"] == pytest.approx(5e-5 * (x > 11.999), rel=1e-3)


def test_a_job_without_loads_gives_its_stripes_alone(cantilever, tmp_path):
    job = api.Job.from_dict({key: cantilever[key] for key in ("mesh", "stripes")})
    done = api.export(job, tmp_path, "vtu")
    fields = meshio.read(*done.files).point_data
    assert set(fields) == {"level_set", "along"} and "stripes alone" in done.notes[0]
    assert np.abs(fields["along"] @ [0.4, 1, 0]) == pytest.approx(np.hypot(0.4, 1))


@pytest.mark.slow
def test_a_printed_prism_buckles_within_the_scatter_of_its_measurements():
    ours = printed.buckling_force(0.205, *printed.MODELS[0])
    assert ours == pytest.approx(printed.MEASURED[205], rel=printed.SCATTER)


@needs_calculix
def test_a_rubber_stiffens_as_in_calculix():
    """At twice its length and the same volume, where the two laws are one."""
    rubber = {"young": 1e6, "poisson": 0.499, "yeoh": [0.1, 0.01]}
    job = strip([ROOT | {"axes": "x"}], [force("tip", 9, 0, 0)], (4, 2), soft=rubber, stiff=rubber)
    job = api.Job.from_dict(job.to_dict() | {"simulation": {"steps": 10, "buckling": False}})
    ours, (theirs,) = api.simulate(job).displacement[0, :, 0].max(), solved(job)
    assert ours == pytest.approx(0.03, rel=0.03)
    assert ours == pytest.approx(theirs[:, 0].max(), rel=0.005)
