"""The design that does not depend on its start, and the designer's say in it."""

import json
from pathlib import Path

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.main import main
from diffstripes.core.design.polish.stage import GAIN, PATIENCE
from diffstripes.core.stripes import forks
from diffstripes.core.surface.shapes.primitives import plate


@pytest.fixture
def lever(cantilever):
    """Loaded in its plane, where stripes along it are not the best."""
    cantilever["stripes"] = {"along": "y", "spacing": 0.0125}
    cantilever["loads"][0]["vector"] = [0, -0.1, 0]
    return cantilever | {"optimizer": {"budget": 0.5}}


def optimize(document, steps, along=None, **options):
    stripes = document["stripes"] | ({} if along is None else {"along": along})
    changes = {"stripes": stripes, "optimizer": document["optimizer"] | options}
    return api.optimize(api.Job.from_dict(document | changes), steps)


def turned(result):
    return np.abs(np.cross(result.along, result.start.along)[:, 2])


@pytest.mark.slow
def test_every_start_ends_alike_and_beats_straight_stripes(lever):
    starts = ["x", "y", np.random.default_rng(1).normal(size=(17 * 9, 3))]
    found = [optimize(lever, 2, along) for along in starts]
    assert [each.objective[-1] for each in found] == pytest.approx(
        [found[0].objective[-1]] * 3, rel=0.01
    )
    assert found[0].objective[-1] < 0.6 * found[0].objective[0] < 0.6 * found[1].objective[0]
    assert all(each.stiff_share < 0.505 and each.iterations == 2 for each in found)


@pytest.mark.slow
def test_two_load_cases_count_alike_from_any_start(lever):
    press = {"kind": "force", "region": "tip", "vector": [0, 0, 1e-3], "case": "press"}
    lever["loads"] = [lever["loads"][0] | {"case": "pull"}, press]
    one, other = (optimize(lever, 1, along) for along in "xy")
    assert one.goals == pytest.approx(other.goals, rel=0.01)
    assert one.objective[0] == other.objective[0] == pytest.approx(1)


@pytest.mark.slow
@pytest.mark.full
def test_freedom_goes_from_close_to_free_and_says_what_is_left(lever):
    close, some, free = (optimize(lever, 1, [0.3, 1, 0], freedom=each) for each in (0, 0.25, 1))
    assert turned(close).mean() < 0.1 < turned(some).mean() < turned(free).mean()
    assert close.objective[-1] > some.objective[-1] > free.objective[-1]
    assert free.objective[-1] <= close.free_objective < 0.2 * close.objective[-1]
    assert np.isnan(free.free_objective)


def test_a_stored_design_stays_close_and_the_command_says_so(lever, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    job = api.Job.from_dict(lever)
    api.save_job(api.design_job(job, api.stripes(job)), "stored.toml")
    assert main(["optimize", "stored.toml", "--out", "out", "--iterations", "1"]) == 0
    assert "better: set optimizer.freedom = 1" in capsys.readouterr().out
    report = json.loads(Path("out/report.json").read_text())
    assert report["free_objective"] < 0.2 * report["objective"][-1]


def test_a_run_ends_when_it_has_stopped_gaining(cantilever):
    cantilever["mesh"]["cells"] = [8, 8]
    result = optimize(cantilever | {"optimizer": {}}, 500)
    assert result.iterations < 100
    earlier = min(result.objective[: result.iterations - PATIENCE + 1])
    assert (earlier**0.5 - result.objective[-1] ** 0.5) / result.objective[0] ** 0.5 < 2 * GAIN
    longer = api.optimize(api.design_job(api.Job.from_dict(cantilever), result), 30)
    assert longer.objective[-1] > 0.95 * result.objective[-1]


@pytest.mark.slow
def test_on_the_laminate_alone_the_spacing_does_not_set_the_mesh(lever, tmp_path):
    lever["stripes"]["spacing"], lever["simulation"] = 0.004, {"model": "laminate"}
    job = api.Job.from_dict(lever)
    best = api.optimize(job, 2)
    assert best.model == "laminate" and len(best.vertices) == 17 * 9
    assert best.objective[-1] < 0.4 * optimize(lever, 0, "x").objective[0]
    design = api.design_job(job, best)
    assert api.simulate(design).energy == pytest.approx(best.energy, rel=1e-5)
    assert len(api.stripes(design).vertices) > 800


def test_verify_resolves_a_laminate_and_few_stripes_are_warned_of(cantilever):
    cantilever |= {
        "simulation": {"model": "laminate", "steps": 1},
        "stripes": {"along": "x", "spacing": 0.01},
    }
    job = api.Job.from_dict(cantilever)
    assert "about 3 stripes cross the part" in api.simulate(job).warnings[0]
    checked = api.verify(job)
    assert checked.model == "stripes" and 0 < checked.energy_change[0] < 0.05


def test_a_level_set_is_no_laminate(cantilever):
    changes = {"simulation": {"model": "laminate"}, "stripes": {"level_set": np.ones(17 * 9)}}
    with pytest.raises(api.InputError, match="a laminate needs directions"):
        api.Job.from_dict(cantilever | changes)


@pytest.mark.parametrize("winding", [1, -1])
@pytest.mark.parametrize("stiff", [True, False])
def test_a_stiff_band_that_ends_is_joined_to_its_neighbours(winding, stiff):
    mesh, centre = plate(4, 4, 40, 40), np.array([2.03, 2.02, 0])
    x, y, _ = (mesh.vertices - centre).T
    phase = 2 * np.pi * y + np.arctan2(y, winding * x) + np.pi * stiff
    along = np.outer(np.where(np.arange(len(x)) % 3, 1, -1), [1, 0, 0])
    phase = phase * along[:, 0]
    ends = forks.stiff_ends(mesh, along, phase, 1.0)
    assert len(ends) == stiff and np.abs(ends - centre).max(initial=0) < 0.1
    shares = 0.5 + 0.5 * forks.closure(mesh, along, ends, 1.0)
    solid = -np.cos(phase) > np.cos(np.pi * shares)
    across = solid[(np.abs(x) < 0.11) & (np.abs(y) < 0.45)]
    assert across.all() == stiff
    assert forks.reopened(mesh, along, phase, shares, 1.0) == pytest.approx(0.5)


def test_phases_that_a_coarse_mesh_cannot_hold_are_laid_anew(cantilever):
    cantilever |= {"simulation": {"model": "laminate"}, "stripes": {"along": "x", "spacing": 0.003}}
    cantilever["mesh"] = {"refine": 0} | {
        name: getattr(plate(0.04, 0.02, 16, 8), name) for name in ("vertices", "triangles")
    }
    job = api.Job.from_dict(cantilever)
    cantilever["stripes"] |= {"phase": api.simulate(job).phase}
    stored = api.stripes(api.Job.from_dict(cantilever))
    assert np.array_equal(stored.level_set, api.stripes(job).level_set)


@pytest.mark.parametrize("build", ["through", "overlay", "ribs"])
@pytest.mark.parametrize("spacing", [2e-5, 1e-3, 2.0])
def test_a_laminate_of_one_material_is_a_plain_sheet_at_any_spacing(cantilever, build, spacing):
    plain = {"thickness": 1e-3, "soft": "PLA", "stiff": "PLA"}
    raised = (
        {} if build == "through" else {"construction": build, "height": 1e-4 * min(spacing, 1e-3)}
    )
    wanted = api.simulate(api.Job.from_dict(cantilever | {"shell": plain})).energy
    cantilever["stripes"]["spacing"] = spacing
    changes = {"shell": plain | raised, "simulation": {"model": "laminate", "steps": 1}}
    assert api.simulate(api.Job.from_dict(cantilever | changes)).energy == pytest.approx(
        wanted, rel=0.02
    )


def test_joined_forks_are_not_taken_for_bands_that_the_mesh_misses(cantilever):
    x = plate(0.04, 0.02, 16, 8).vertices[:, 0]

    def warnings(shares):
        stripes = cantilever["stripes"] | {"shares": shares}
        return str(api.stripes(api.Job.from_dict(cantilever | {"stripes": stripes})).warnings)

    assert "too fine" not in warnings(np.where(x < 0.01, 0.95, 0.5))
    assert "too fine" in warnings(np.where(x < 0.01, 0.05, 0.5))
    assert "too fine" in warnings(np.full(len(x), 0.95))
