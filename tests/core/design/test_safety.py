"""A design that is held above a safety factor, as a simulation of it finds that."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.sweep.ranking import ranked

FLAT = {"kind": "hinge", "region": "all", "axes": "z"}
# The stiffer it is, the more stress the movement puts into it.
MOVED = {"pins": [{"region": "root"}, FLAT, {"region": "tip", "axes": "y", "move": [0, -2e-4, 0]}]}
# The stiffer it is in its plane, the sooner it tips over.
PUSHED = {
    "pins": [{"region": "root"}],
    "loads": [{"kind": "force", "region": "corner", "vector": [0, -1, 0]}],
    "simulation": {"steps": 1},
}


def beam(factor=None, model="stripes", **tables):
    document = {
        "mesh": {"shape": "plate", "width": 0.048, "height": 0.024, "cells": [16, 8], "refine": 0},
        "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
        "stripes": {"along": "x", "spacing": 0.016, "shift": 0.5},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "corner": {"box": [[0.042, 0.018, -1], [1, 1, 1]]},
            "tip": {"box": [[0.048, 0.009, -1], [1, 0.015, 1]]},
        },
        "goals": [{"kind": "stiffen"}],
        "constraints": [{"kind": "safety", "factor": factor}] if factor else [],
        "simulation": {"steps": 1, "buckling": False},
    } | tables
    return api.Job.from_dict(document | {"simulation": document["simulation"] | {"model": model}})


@pytest.mark.parametrize(
    ("setting", "model", "gain"),
    [
        (MOVED, "stripes", 1.3),
        (MOVED, "laminate", 1.5),
        pytest.param(PUSHED, "laminate", 1.15, marks=pytest.mark.full),
    ],
)
@pytest.mark.slow
def test_it_gives_up_some_of_its_goal_for_the_factor(setting, model, gain):
    free = api.optimize(beam(None, model, **setting), 10)
    job = beam(gain * free.safety_factor[0], model, **setting)
    held = api.optimize(job, 20)
    again = api.simulate(api.design_job(job, held))
    assert again.safety_factor[0] >= gain * free.safety_factor[0]
    assert held.objective[-1] < 0.7 * held.objective[0]
    assert held.stiff_share < held.start.stiff_share + 0.0051
    assert "asked for" not in held.verdict[0] and "No design" not in str(held.warnings)


@pytest.mark.slow
def test_a_factor_that_is_met_anyway_changes_nothing():
    free, held = (api.optimize(beam(factor, **MOVED), 3) for factor in (None, 1.0))
    assert np.array_equal(free.level_set, held.level_set)


def test_a_factor_out_of_reach_is_said_to_be():
    result = api.optimize(beam(1e4, **MOVED, optimizer={"freedom": 0}), 4)
    assert "below the safety factor of 10000 that was asked for" in result.verdict[0]
    assert "No design was found with a safety factor of 10000" in " ".join(result.warnings)
    assert result.safety_factor[0] >= result.start.safety_factor[0]


def test_it_needs_the_strengths():
    shell = {"thickness": "1 mm", "soft": "stretch fabric", "stiff": "PLA"}
    with pytest.raises(api.InputError, match=r"shell\.soft\.strength"):
        api.optimize(beam(2, **MOVED, shell=shell))


@pytest.mark.slow
def test_a_sweep_ranks_an_unsafe_run_below_a_weaker_safe_one(tmp_path):
    job = beam(3, **PUSHED)
    *_, runs = api.sweep(
        job, tmp_path, {"shell.thickness": [1e-3, 2e-4]}, iterations=0, processes=1
    )
    assert [each.safe for each in runs] == [True, False]
    stiffest = [runs[0], api.Variant(**vars(runs[1]) | {"goals": (0.0,)})]
    assert [each.safe for each in ranked(job.goal_terms, stiffest, {1: (0, 0), 2: (0, 0)})] == [
        True,
        False,
    ]


@pytest.mark.slow
def test_a_prestretch_is_checked_though_its_stress_is_not_steered():
    loads = [{"kind": "prestretch", "material": "soft", "strain": 0.001}]
    job = beam(1e4, "laminate", **MOVED, loads=loads, optimizer={"freedom": 0})
    assert "No design was found" in " ".join(api.optimize(job, 2).warnings)
