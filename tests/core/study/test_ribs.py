"""Ribs on a skin of their own material, seats, and the plain wall beside every verdict."""

import json

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.cli.verdict import print_verdict
from diffstripes.core.job.export_options import ExportOptions
from diffstripes.core.study.export.fabricate import fabricate
from diffstripes.core.study.export.mending import Mend, cost_of, find_mend
from diffstripes.core.study.model import Model
from diffstripes.core.surface.holes import holes
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.shapes import primitives
from rib_jobs import DENSITY, MM, PLASTIC, RIBS, YOUNG, bent, strip, with_hole

WAVES = {"construction": "ribs", "height": 2 * MM}
PLATE = primitives.plate(60 * MM, 16 * MM, 60, 16)
FINE = {"cells": [30, 16]}
GENTLE = [{"kind": "force", "region": "tip", "vector": [0, 0, -0.01]}]


def printed(job):
    return fabricate(job, ExportOptions())


def relief(result):
    return result.offset != 0 if len(result.offset) else result.level_set > 0


def test_a_ribbed_strip_bends_as_its_section_says_and_weighs_it():
    result = api.simulate(strip(shell=RIBS, mesh=FINE, loads=GENTLE))
    skin, ribs = 16 * MM * MM, 16 * MM * result.stiff_share * 3 * MM
    inertia = (skin + 9 * ribs) * MM**2 / 12 + skin * ribs / (skin + ribs) * (2 * MM) ** 2
    sag = 0.01 * 0.06**3 / (3 * YOUNG * inertia)
    assert 2 * result.energy[0] / 0.01 == pytest.approx(sag, rel=0.03)
    assert result.mass == pytest.approx(DENSITY * 0.06 * (skin + ribs))


def test_leaving_out_the_soft_material_is_naming_the_stiff_one():
    one, other = (api.simulate(strip(shell=RIBS | soft)) for soft in ({}, {"soft": PLASTIC}))
    np.testing.assert_array_equal(one.displacement, other.displacement)
    assert one.verdict == other.verdict and "bond" not in one.verdict[0]


def test_ribs_on_the_back_are_the_mirror_image():
    def pulled(side, pressure):
        loads = [{"kind": "force", "region": "tip", "vector": [20, 0, 0]}]
        loads += [{"kind": "pressure", "value": pressure}]
        return api.simulate(strip(shell=RIBS | {"side": side}, loads=loads)).displacement[0]

    front = pulled("front", 300)
    np.testing.assert_allclose(pulled("back", -300) * [1, 1, -1], front, atol=1e-4 * front.max())


@pytest.mark.parametrize(("side", "span"), [("front", (-0.5, 3.5)), ("back", (-3.5, 0.5))])
def test_skin_and_ribs_are_one_closed_body(side, span):
    made = printed(strip(shell=RIBS | {"side": side}, stripes={"crossing": True}))
    (body,) = made.solids.values()
    assert body.parts.max() == 0 and (np.bincount(body.triangle_edges.ravel()) == 2).all()
    np.testing.assert_allclose(np.sort(body.vertices[:, 2])[[0, -1]] / MM, span)
    assert made.volumes["stiff"] == pytest.approx(60 * 16 * 2.5 * MM**3, rel=0.1)


def test_holes_are_told_from_edges_and_from_the_ends_of_a_tube():
    mesh = with_hole()
    ((_, radius),) = holes(Mesh(mesh["vertices"], mesh["triangles"]))
    assert radius == pytest.approx(2 * MM, rel=0.01)
    assert not list(holes(primitives.tube(5 * MM, 40 * MM, 16, 8))) + list(holes(PLATE))


@pytest.mark.parametrize("shell", [RIBS, WAVES])
@pytest.mark.parametrize(("margin", "reach"), [(None, 4), (3.5 * MM, 5.5), ("none", 2)])
def test_a_screws_seat_stays_smooth(shell, margin, reach):
    job = strip(shell=shell | {"margin": margin}, mesh=with_hole(), stripes={"shift": "180 deg"})
    result = api.stripes(job)
    apart = np.linalg.norm(result.vertices - [30 * MM, 8 * MM, 0], axis=1)[relief(result)] / MM
    assert reach - 0.1 < apart.min() < reach + 1


@pytest.mark.parametrize("shell", [RIBS | {"modelled": MM}, WAVES])
def test_pinned_and_marked_faces_stay_smooth(shell):
    regions = {"root": {"box": [[0, -1, -1], [10 * MM, 1, 1]]}}
    regions["pad"] = {"box": [[40 * MM, -1, -1], [50 * MM, 1, 1]]}
    marked = [{"kind": "smooth", "region": "pad"}]
    result = api.stripes(strip(shell=shell, regions=regions, constraints=marked))
    x = result.vertices[relief(result), 0] / MM
    assert x.min() == pytest.approx(12) and not ((x > 39.9) & (x < 50.1)).any() and x.max() > 59


def test_stored_waves_stay_as_saved_until_they_are_optimised():
    job = strip(shell=WAVES | {"margin": "none"}, mesh=with_hole(), goals=[{"kind": "stiffen"}])
    saved = api.design_job(job, laid := api.stripes(job)).to_dict()
    del saved["shell"]["margin"]
    old = api.Job.from_dict(saved)
    np.testing.assert_array_equal(api.stripes(old).offset, laid.offset)
    best = api.optimize(old, 0)
    assert (best.offset == 0).sum() > 20
    np.testing.assert_allclose(
        api.stripes(api.design_job(old, best)).offset, best.offset, atol=1e-9
    )


def test_a_wave_that_fades_has_its_gradient():
    plan = Model(strip(shell=WAVES, mesh=with_hole())).plan
    layout, phases = plan.layout, plan.phases()
    pattern = layout.spread(phases, 0.5)
    weights, way = np.random.default_rng(0).normal(size=(2, len(pattern.phase)))
    ahead, behind = (
        weights @ layout.pattern(pattern.along, pattern.phase + by * way, 0.5).level_set
        for by in (1e-6, -1e-6)
    )
    found = layout.pull_back(phases, pattern, weights)[0] @ way
    assert found == pytest.approx((ahead - behind) / 2e-6, rel=1e-5)


@pytest.mark.parametrize(
    ("shell", "radius"), [(RIBS | {"height": 6 * MM}, 4 * MM), (WAVES | {"height": 5 * MM}, 2 * MM)]
)
def test_a_tight_bend_does_not_make_the_wall_cross_itself(shell, radius):
    job = strip(shell=shell, mesh=bent(PLATE, radius))
    assert "crossing" not in printed(job).faults
    given = job.to_dict()
    given["stripes"] = {"level_set": np.cos(2 * np.pi * PLATE.vertices[:, 1] / (8 * MM))}
    assert "crossing" in printed(api.Job.from_dict(given)).faults


def test_ribs_run_round_the_inside_of_a_crease():
    regions = {"tip": {"box": [[-1, -1, 29.9 * MM], [1, 1, 1]]}}
    loads = [{"kind": "force", "region": "tip", "vector": [0.01, 0, 0]}]
    job = strip(shell=RIBS, mesh=bent(PLATE, 0), regions=regions, loads=loads)
    result = api.simulate(job)
    assert result.stiff_share > 0.45 and "crossing" not in printed(job).faults
    skin, ribs = 16 * MM * MM, 8 * MM * 3 * MM
    inertia = (skin + 9 * ribs) * MM**2 / 12 + skin * ribs / (skin + ribs) * (2 * MM) ** 2
    arm = 30 * MM - 2 * MM * ribs / (skin + ribs)  # of the line through the sections' centres
    frame = 0.01 * (arm**3 + arm**3 / 3) / (YOUNG * inertia)
    assert 2 * result.energy[0] / 0.01 == pytest.approx(frame, rel=0.1)


def test_mend_lowers_the_ribs_alone_and_no_more_than_it_must():
    stripes = {"along": None, "level_set": np.cos(2 * np.pi * PLATE.vertices[:, 1] / (8 * MM))}
    regions = {"tip": {"box": [[-1, -1, 25 * MM], [1, 1, 1]]}}
    shell = RIBS | {"height": 6 * MM}
    job = strip(shell=shell, mesh=bent(PLATE, 4 * MM), stripes=stripes, regions=regions)
    mend = find_mend(job, ExportOptions(), "crossing")
    assert mend.thinner == 1 and 6 * mend.lower == pytest.approx(3.5, abs=0.15)
    assert "crossing" in printed(Mend(lower=1.05 * mend.lower).of(job)).faults
    assert cost_of(mend, job, ExportOptions()).count(" instead of ") == 2


def test_the_verdict_weighs_the_part_and_compares_it_with_plain_walls(tmp_path):
    job = strip(shell=RIBS | {"modelled": 2 * MM}, loads=GENTLE)
    api.save_result(job, result := api.simulate(job), tmp_path)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["mass"] == result.mass and not report["plain"]["wins"]
    for name, thickness in (("modelled", 2 * MM), ("same_mass", MM + 3 * MM * result.stiff_share)):
        wall = report["plain"][name]
        assert wall["thickness"] == pytest.approx(thickness)
        assert wall["mass"] == pytest.approx(DENSITY * 60 * 16 * MM**2 * thickness)
        sag = 4 * 0.01 * 0.06**3 / (YOUNG * 16 * MM * thickness**3)
        assert wall["movement"] == pytest.approx(sag, rel=0.01)


@pytest.mark.parametrize("goals", [[], [{"kind": "stiffen"}]])
def test_a_plain_wall_that_wins_is_named_first(goals, capsys):
    job = strip(shell=RIBS, stripes={"along": "y"}, goals=goals)
    print_verdict(job, api.simulate(job))
    assert capsys.readouterr().out.startswith("A plain wall of the same mass does better")
