"""Safety factors against hand calculations, and each goal's figure against its closed form."""

import json
from pathlib import Path

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main

LENGTH, WIDTH, THICK = 0.06, 0.012, 1e-3
AREA, INERTIA = WIDTH * THICK, WIDTH * THICK**3 / 12
HARD = {"young": 3e9, "poisson": 0, "strength": 50e6}
RUBBER = {"young": 3e7, "poisson": 0, "strength": 8e6}
ALONG, ACROSS = (
    {"along": "x", "spacing": 0.006, "shift": 0.5},
    {"along": "y", "spacing": 0.02, "shift": 1.0},
)
MODELS = ["stripes", "laminate"]


def strip(force=None, soft=HARD, stiff=HARD, stripes=ALONG, model="stripes", shell=(), **tables):
    document = {
        "mesh": {"shape": "plate", "width": LENGTH, "height": WIDTH, "cells": [30, 8], "refine": 0},
        "shell": {"thickness": THICK, "soft": soft, "stiff": stiff, **dict(shell)},
        "stripes": stripes,
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [[LENGTH, -1, -1], [1, 1, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": force}] if force else [],
        "simulation": {"steps": 1, "model": model},
    }
    return api.Job.from_dict(document | tables)


def moved(*move):
    return [{"region": "root"}, {"region": "tip", "move": list(move)}]


@pytest.mark.parametrize("model", MODELS)
def test_a_bar(model):
    result = api.simulate(strip([100, 0, 0], model=model))
    assert result.safety_factor[0] == pytest.approx(50e6 * AREA / 100, rel=0.005)
    assert result.verdict[0].startswith("Holds: safety factor 6.")
    assert "fails first, at about 600 N" in result.verdict[0]
    unchecked = strip([100, 0, 0], simulation={"steps": 1, "model": model, "buckling": False})
    assert api.simulate(unchecked).verdict[0].startswith("Holds, if it does not buckle: safety")


def test_a_rubber_bar_is_judged_by_its_section_at_rest():
    rubber, pins = RUBBER | {"poisson": 0.45}, [{"region": "root", "axes": "x"}]
    result = api.simulate(strip([150, 0, 0], rubber, rubber, pins=pins))
    assert result.stress.max() > 1.4 * 150 / AREA
    assert result.safety_factor[0] == pytest.approx(8e6 * AREA / 150, rel=0.01)
    assert result.verdict[0].startswith("Breaks") and "softens" in result.caveats[0]


@pytest.mark.parametrize(("model", "error"), [("stripes", 0.015), ("laminate", 0.03)])
def test_a_bent_strip(model, error):
    result = api.simulate(strip([0, 0, -0.05], model=model))
    stress = 6 * 0.05 * LENGTH / (WIDTH * THICK**2)
    assert result.safety_factor[0] == pytest.approx(50e6 / stress, rel=error)
    assert result.vertices[result.weakest_vertex[0], 0] < 1e-9
    assert ("edge of a pin" if model == "stripes" else "laminate") in result.caveats[0]


@pytest.mark.parametrize("model", MODELS)
def test_a_column(model):
    result = api.simulate(strip([-1, 0, 0], model=model))
    euler = np.pi**2 * 3e9 * INERTIA / (2 * LENGTH) ** 2
    assert result.safety_factor[0] == pytest.approx(euler, rel=0.005)
    assert result.fails_first == ("buckling",) and "at about 2.1 N" in result.verdict[0]
    assert result.safety_factors[0, 1] == pytest.approx(50e6 * AREA, rel=0.005)


@pytest.mark.parametrize("model", MODELS)
def test_bands_in_series_carry_one_stress_and_pressure_does_not_part_them(model):
    bond = {"bond_strength": 2e6}
    pulled = api.simulate(strip([6, 0, 0], RUBBER, HARD, ACROSS, model, bond))
    wanted = np.array([8e6, 50e6, 2e6]) * AREA / 6
    assert pulled.safety_factors[0, :3] == pytest.approx(wanted, rel=0.02)
    assert pulled.fails_first == ("bond",) and "The bond fails first" in pulled.verdict[0]
    pushed = api.simulate(strip([-0.01, 0, 0], RUBBER, HARD, ACROSS, model, bond))
    assert pushed.nominal_stress[0, 2].max() < 0.02 * 0.01 / AREA


@pytest.mark.parametrize("model", MODELS)
def test_bands_side_by_side_share_one_strain_and_spare_their_bond(model):
    result = api.simulate(strip(None, RUBBER, model=model, pins=moved(1.2e-4, 0, 0)))
    assert result.safety_factors[0, :2] == pytest.approx([8e6 / 6e4, 50e6 / 6e6], rel=0.01)
    assert result.nominal_stress[0, 2].max() < 0.02 * 6e4
    assert "at about 1 mm of travel" in result.verdict[0]
    assert "stiffer than the simulated one" in result.caveats[0]


def test_the_bond_of_oblique_stripes_carries_the_traction_on_them():
    stripes = {"along": [np.cos(0.5), np.sin(0.5), 0], "spacing": 0.012}
    result = api.simulate(strip([12, 0, 0], stripes=stripes, shell={"bond_strength": 1e6}))
    assert result.safety_factors[0, 2] == pytest.approx(1 / np.sin(0.5), rel=0.03)


def test_what_is_unknown_is_said_to_be():
    plain = {"young": 3e7, "poisson": 0}
    result = api.simulate(strip([6, 0, 0], plain, HARD, ACROSS))
    assert np.isnan(result.safety_factor[0]) and result.verdict[0].startswith("Not known")
    for name in ("soft material", "bond"):
        assert f"the {name} is unknown. It has to bear 0.5 MPa" in result.verdict[0]
    broken = api.simulate(strip([6, 0, 0], plain, HARD | {"strength": 1e5}, ACROSS))
    assert broken.safety_factor[0] == pytest.approx(0.2, rel=0.02)
    unchecked = api.simulate(strip([-1, 0, 0], simulation={"buckling": False, "steps": 1}))
    assert "Buckling is not checked" in unchecked.caveats[0]


def test_a_built_in_strength_belongs_to_its_name_and_modulus():
    pla = api.materials()["PLA"]
    assert pla.strength and pla.strength_source and "strength" not in pla.to_dict()
    assert strip(stiff=pla.to_dict()).shell.stiff == pla
    assert strip(stiff=pla.to_dict() | {"young": 1e9}).shell.stiff.strength is None
    assert strip(stiff=pla.to_dict() | {"strength": 3e7}).shell.stiff.to_dict()["strength"] == 3e7


def test_each_goal_in_its_own_terms():
    sag = 0.01 * LENGTH**3 / (3 * 3e9 * INERTIA)
    goals = [
        {"kind": "stiffen"},
        {"kind": "stiffness", "region": "tip", "stiffness": 50},
        {"kind": "match", "region": "tip", "axes": "z", "displacement": [0, 0, -1e-3]},
        {"kind": "distance", "region": "tip", "other_region": "root", "distance": 0.05},
        {"kind": "relax"},
    ]
    result = api.simulate(strip([0, 0, -0.01], goals=goals))
    wanted = [sag, 0.01 / sag, 1e-3 - sag, LENGTH, 0.01 * sag / 2]
    assert result.goal_figures[:, 0] == pytest.approx(wanted, rel=0.005)
    assert result.goal_figures[1:4, 1] == pytest.approx([50, 1e-3, 0.05])

    moment = {"kind": "moment", "region": "tip", "vector": [0, 2 * 3e9 * INERTIA / LENGTH, 0]}
    bend = {"kind": "bend", "along": [1, 0, 0], "towards": [0, 0, -1], "angle": 3}
    result = api.simulate(strip(loads=[moment], goals=[bend, {"kind": "soften"}]))
    assert result.goal_figures[:, 0] == pytest.approx([2, 2], rel=0.02)

    result = api.simulate(strip(pins=moved(6e-5, 0, 0), goals=[{"kind": "soften"}]))
    assert result.goal_figures[0, 0] == pytest.approx(3e9 * AREA * 1e-3, rel=0.005)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.slow
def test_an_optimised_design_has_its_verdict_and_its_rivals(model, cantilever, tmp_path, capsys):
    cantilever["loads"][0]["vector"] = [-0.05, 0, -1e-3]
    cantilever["stripes"]["spacing"], cantilever["optimizer"] = 0.02, {"freedom": 0}
    cantilever["simulation"], cantilever["goals"] = {"model": model}, [{"kind": "relax"}]
    api.save_job(api.Job.from_dict(cantilever), job := tmp_path / "job.toml")
    assert main(["optimize", str(job), "--out", str(tmp_path), "--iterations", "1"]) == 0
    printed = capsys.readouterr()
    assert "Straight stripes of the same mass" in printed.out and "Soften" in printed.err
    report = json.loads(Path(tmp_path / "report.json").read_text("utf-8"))
    (case,), (goal,) = report["cases"], report["goals"]
    again = api.simulate(api.load_job(tmp_path / "design.toml"))
    assert case["safety"]["fails_first"] == "buckling" and case["safety"]["unknown"] == ["bond"]
    assert case["safety_factor"] == pytest.approx(again.safety_factor[0], rel=1e-3)
    assert goal["reached"] == pytest.approx(again.energy[0], rel=1e-3)
    cantilever["stripes"]["along"] = "x"
    lengthwise = api.simulate(api.Job.from_dict(cantilever)).energy[0]
    assert (
        goal["straight"] == pytest.approx(lengthwise, rel=0.25) and goal["start"] > 5 * lengthwise
    )


def test_soften_gives_way_and_keeps_its_stiff_material(cantilever):
    cantilever["stripes"]["along"], cantilever["goals"] = [1, 0.2, 0], [{"kind": "soften"}]
    result = api.optimize(api.Job.from_dict(cantilever), 2)
    reached, _, start, _ = result.goal_figures[0]
    assert reached > 10 * start and result.stiff_share > result.start.stiff_share - 0.005
