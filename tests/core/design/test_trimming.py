"""Designs whose stripes cross and are trimmed."""

import json
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main
from diffstripes.core.fabrication.print_check import band_faults
from diffstripes.core.numerics.cholesky import Cholesky
from diffstripes.core.study import optimize
from diffstripes.core.study.optimize import steps_of, stopped
from diffstripes.core.study.part.prepare import prepare_part
from diffstripes.core.surface.mesh import Mesh, connected_labels
from diffstripes.core.surface.transfer import Transfer

FLAT = {"kind": "hinge", "region": "all", "axes": "z"}
REGIONS = {
    "root": {"box": [[0, -1, -1], [0, 1, 1]]},
    "tip": {"box": [[0.04, 0.007, -1], [1, 0.013, 1]]},
    "corner": {"box": [[0.034, 0.016, -1], [1, 1, 1]]},
    "chord": {"box": [[0.012, 0.016, -1], [0.018, 1, 1]]},
}


def bracket(**changes):
    document = {
        "mesh": {"shape": "plate", "width": 0.04, "height": 0.02, "cells": [40, 20], "refine": 0},
        "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
        "stripes": {"along": "x", "spacing": 0.007, "crossing": True},
        "regions": REGIONS,
        "pins": [{"region": "root"}, FLAT],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, -1, 0]}],
        "goals": [{"kind": "stiffen"}],
        "optimizer": {"trim": True, "budget": 0.5},
        "simulation": {"steps": 1, "buckling": False},
    }
    for key, value in changes.items():
        document[key] = document[key] | value if isinstance(value, dict) else value
    return api.Job.from_dict(document)


def designed(job, steps=None):
    *_, last = steps_of(job, steps, compare=False)
    return last


@pytest.fixture(scope="module")
def best():
    return api.optimize(bracket())


def mesh_of(result):
    return Mesh(result.vertices, result.triangles)


def patches(result, inside):
    edges = mesh_of(result).edges
    return len(set(connected_labels(edges[inside[edges].all(axis=1)], len(inside))[inside]))


def unlike_its_image(result):
    image = Transfer(mesh_of(result), result.vertices * [1, -1, 1] + [0, 0.02, 0])
    return np.mean((image.values(result.level_set) > 0) != (result.level_set > 0))


def test_it_beats_the_plain_wall_of_as_much_plastic(best):
    wall = api.simulate(bracket(shell={"thickness": "0.5 mm", "soft": "PLA"}))
    assert best.stiff_share == pytest.approx(0.499, abs=0.001)
    assert best.energy[0] < 0.9 * wall.energy[0] and not best.warnings


def test_the_reported_figure_is_that_of_the_saved_design(best, tmp_path):
    api.save_job(api.design_job(bracket(), best), tmp_path / "design.toml")
    again = api.simulate(api.load_job(tmp_path / "design.toml"))
    assert np.array_equal(again.level_set > 0, best.level_set > 0)
    assert again.energy[0] == pytest.approx(best.objective[-1], rel=1e-5)


def test_it_is_one_piece_with_nothing_too_narrow(best):
    mesh = mesh_of(best)
    assert patches(best, best.level_set > 0) == 1
    assert not len(band_faults(mesh, best.level_set, 0.007 / 5, None).narrow)
    assert len(band_faults(mesh, best.level_set, 0.004, None).narrow)


def test_it_is_symmetric_only_if_the_job_is(best):
    assert unlike_its_image(best) == 0
    lopsided = bracket(loads=[{"kind": "force", "region": "corner", "vector": [0, -1, 0]}])
    assert unlike_its_image(designed(lopsided, 8)) > 0.1


def test_the_size_and_sense_of_the_load_do_not_matter(best):
    other = designed(bracket(loads=[{"kind": "force", "region": "tip", "vector": [0, 0.1, 0]}]))
    assert np.mean((other.level_set > 0) != (best.level_set > 0)) < 0.01


@pytest.mark.slow
def test_kept_regions_and_a_mirror_hold():
    kept = [{"kind": "stiff", "region": "corner"}, {"kind": "soft", "region": "chord"}]
    job = bracket(constraints=kept)
    result, part = designed(job, 10), prepare_part(job)
    assert result.objective[-1] < 0.7 * result.objective[0]
    assert (result.level_set[part.region("corner")] > 0).all()
    assert (result.level_set[part.region("chord")] < 0).all()
    loads = [{"kind": "force", "region": "corner", "vector": [0, -1, 0]}]
    mirrored = designed(bracket(loads=loads, constraints=[{"kind": "mirror", "axis": "y"}]), 10)
    assert unlike_its_image(mirrored) == 0 and mirrored.objective[-1] < 0.7 * mirrored.objective[0]


@pytest.mark.parametrize(
    "keeping",
    [{"optimizer": {"freedom": 0}}, {"constraints": [{"kind": "lock", "region": "all"}]}],
)
@pytest.mark.slow
def test_painted_directions_are_kept(keeping, best):
    def oblique(result):
        """The share of the edges' length that runs at over 20° to both axes."""
        mesh, levels = mesh_of(result), result.level_set[result.triangles]
        crossed = (levels > 0).sum(axis=1) % 3 > 0
        slopes = np.einsum("fc,fci->fi", levels, mesh.hat_gradients)[crossed]
        return np.mean(np.abs(slopes[:, :2]).min(axis=1) > 0.36 * np.abs(slopes).max(axis=1))

    kept = designed(bracket(**keeping), 10)
    assert np.abs(kept.along[:, 0]).min() > 0.999
    assert kept.objective[-1] < 0.8 * kept.objective[0]
    assert oblique(kept) < oblique(best)


def test_a_linear_step_is_one_factorisation_on_one_pattern(monkeypatch):
    factored, factor = [], Cholesky.factor
    monkeypatch.setattr(Cholesky, "factor", lambda *a: factored.append(a[0]) or factor(*a))
    loads = [
        {"kind": "force", "region": name, "vector": [0, -1, 0], "case": name}
        for name in ("tip", "corner")
    ]
    steps = steps_of(bracket(loads=loads), None, compare=False)
    counts = [len(factored) for _ in islice(steps, 7)]
    assert np.diff(counts[1:]).tolist() == [1] * 5 and len(set(factored[-5:])) == 1


def test_drafts_are_shown_from_the_sheet_on():
    shown = list(steps_of(bracket(), 3, compare=False, drafts="live"))
    assert (shown[1].stage, shown[1].iterations, shown[-1].draft) == ("sheet", 0, None)
    assert not np.array_equal(shown[1].draft.level_set, shown[0].level_set)


def test_a_stopped_run_keeps_its_latest_draft():
    job = bracket()
    *_, latest = islice(api.optimize_steps(job), 11)
    kept = stopped(job, latest, prepare_part(job))
    assert latest.stage == "trim" and kept.objective[-1] < 0.6 * kept.objective[0]
    again = api.simulate(api.design_job(job, kept))
    assert again.energy[0] == pytest.approx(kept.objective[-1], rel=1e-4)


@pytest.mark.slow
@pytest.mark.full
def test_the_command_keeps_a_draft_on_ctrl_c_and_resumes_from_it(tmp_path, monkeypatch):
    def interrupted(*arguments):
        yield from islice(steps_of(*arguments), 9)
        raise KeyboardInterrupt

    monkeypatch.chdir(tmp_path)
    api.save_job(bracket(), "job.toml")
    with monkeypatch.context() as patch:
        patch.setattr(
            optimize, "steps_of", lambda *a, **k: steps_of(*a, **k) if k else interrupted(*a)
        )
        assert main(["optimize", "job.toml", "--out", "out"]) == 130
    stopped_at = json.loads(Path("out/report.json").read_text())["objective"]
    assert stopped_at[-1] < 0.6 * stopped_at[0]
    assert main(["optimize", "job.toml", "--out", "out", "--resume"]) == 0
    history = json.loads(Path("out/report.json").read_text())["objective"]
    assert history[: len(stopped_at)] == stopped_at and history[-1] <= stopped_at[-1]


@pytest.mark.parametrize(("cells", "steps"), [(24, 20), (32, 8), (32, 20)])
@pytest.mark.slow
def test_fitting_the_budget_breaks_no_band(cells, steps):
    job = bracket(
        mesh={"cells": [cells, cells // 2]},
        stripes={"spacing": 0.008},
        regions={"tip": {"box": [[0.04, -1, -1], [1, 1, 1]]}},
        optimizer={"budget": None},
    )
    result = designed(job, steps)
    assert result.objective[-1] < 0.4 * result.objective[0]


@pytest.mark.slow
def test_without_trim_the_net_keeps_its_openings(best):
    net = designed(bracket(optimizer={"trim": False}), 4)
    assert net.objective[-1] < 0.8 * net.objective[0] and net.stiff_share < 0.505
    assert patches(net, net.level_set < 0) > 1.5 * patches(best, best.level_set < 0)


@pytest.mark.slow
@pytest.mark.parametrize("trim", [True, False])
@pytest.mark.full
def test_a_target_is_met(trim):
    goals = [{"kind": "stiffness", "region": "tip", "stiffness": 3e4}]
    result = designed(bracket(goals=goals, optimizer={"trim": trim}), 32)
    tip = prepare_part(bracket()).region("tip")
    assert -1 / result.displacement[0, tip, 1].mean() == pytest.approx(3e4, rel=0.03)


@pytest.mark.slow
@pytest.mark.full
def test_it_gives_up_stiffness_for_a_safety_factor():
    moved = {
        "pins": [{"region": "root"}, FLAT, {"region": "tip", "axes": "y", "move": [0, 2e-4, 0]}]
    }
    free = designed(bracket(**moved, loads=[]))
    safety = [{"kind": "safety", "factor": 1.25 * free.safety_factor[0]}]
    job = bracket(**moved, loads=[], constraints=safety)
    held = designed(job, 45)
    assert api.simulate(api.design_job(job, held)).safety_factor[0] >= safety[0]["factor"]
    assert held.objective[-1] < 0.8 * held.objective[0]


@pytest.mark.slow
def test_a_lean_budget_is_kept_though_narrow_bands_are_widened():
    assert designed(bracket(optimizer={"budget": 0.12})).stiff_share < 0.125


@pytest.mark.slow
@pytest.mark.full
def test_a_start_whose_bands_are_too_narrow_is_never_the_result():
    result = designed(bracket(optimizer={"narrowest": 0.003}))
    assert not len(band_faults(mesh_of(result), result.level_set, 0.003, None).narrow)
    assert result.objective[-1] < 0.5 * result.objective[0]
    assert result.stiff_share < 0.505 and not result.warnings


def test_a_start_that_is_too_fine_for_the_mesh_still_gives_the_budget():
    job = bracket(stripes={"stiff_share": 0.15, "along": [2, 1, 0]}, optimizer={"budget": None})
    start = api.stripes(job)
    assert start.stiff_share == pytest.approx(0.15, abs=0.01) and not start.warnings


def test_a_budget_that_is_missed_is_said_to_be():
    job = bracket(
        optimizer={"budget": 0.3},
        constraints=[{"kind": "stiff", "region": "most"}],
        regions={"most": {"box": [[0, -1, -1], [0.02, 1, 1]]}},
    )
    assert "No design was found within the budget" in str(designed(job, 2).warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"shell": {"construction": "ribs", "height": 0.002, "soft": None}}, "waves"),
        ({"simulation": {"model": "laminate"}}, "laminate"),
        ({"optimizer": {"narrowest": 0.004}}, "do not fit into the spacing"),
    ],
)
def test_what_cannot_cross_is_refused(changes, cause):
    with pytest.raises(api.InputError, match=cause):
        api.optimize(bracket(**changes))
