"""Openwork: its frame, its mechanics, and what it refuses."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.errors import InputError
from diffstripes.core.fabrication.openwork import opening_radii
from diffstripes.core.study.bending_struts import TOO_STIFF
from diffstripes.core.study.model import Model
from diffstripes.core.surface.mesh import Mesh
from openwork_jobs import MM, lattice, pieces, solid_at


def test_the_stripes_cross_unless_the_job_says_otherwise(tmp_path):
    assert lattice(shell={"soft": " None "}).stripes.crossing
    api.save_job(lattice(stripes={"crossing": False}), tmp_path / "slats.toml")
    slats = api.load_job(tmp_path / "slats.toml")
    assert slats.shell.soft == "none" and not slats.stripes.crossing
    laid, x = api.stripes(slats), np.linspace(6, 34, 29)
    rows = np.array([solid_at(laid, x, y) for y in range(21)])
    assert (
        (rows == rows[:, :1]).all() and (~rows).any() and rows[[0, -1]].all() and pieces(laid) == 1
    )


@pytest.mark.parametrize(("crossing", "share"), [(False, 0.78), (True, 0.3), (True, 0.85)])
def test_a_dense_or_an_airy_net_keeps_its_share(crossing, share):
    stripes = {"crossing": crossing, "stiff_share": share, "spacing": 0.01, "shift": "180 deg"}
    changes = {"mesh": {"cells": [80, 40]}, "shell": {"rim": 0}, "optimizer": {"trim": True}}
    changes |= {"pins": [], "loads": []} if crossing else {}  # slats hang on the pinned end
    laid = api.stripes(lattice(stripes=stripes, **changes))
    assert laid.stiff_share == pytest.approx(share, abs=0.08)


def test_a_gap_has_no_unknowns_weight_or_pressure():
    loads = [{"kind": "gravity", "vector": [0, 0, -1e-2]}, {"kind": "pressure", "value": 1e-2}]
    result = api.simulate(lattice(loads=loads, stripes={"stiff_share": 0.4}))
    area = result.stiff_share * 40 * 20 * MM**2
    weight, pushed = result.load_totals[0, :, 2]
    assert weight == pytest.approx(-1e-2 * api.materials()["PLA"].density * area * MM, rel=1e-3)
    assert pushed == pytest.approx(1e-2 * area, rel=1e-3) and result.stiff_share < 0.7
    assert not result.stress[0, 0].any() and not result.nominal_stress[0, 2].any()
    full = api.simulate(lattice(shell={"soft": "TPU 95A"}, stripes={"crossing": True}, loads=loads))
    assert result.dofs < 0.9 * full.dofs


def test_slats_stretch_and_buckle_as_columns():
    """Two of 3 × 1 mm, 40 mm long, between a clamp and a grip."""
    y = np.repeat(np.linspace(0, 20, 21), 41)
    job = lattice(
        shell={"stiff": {"young": 1e9, "poisson": 0}},
        stripes={"along": None, "spacing": None, "level_set": 1.5 - abs(abs(y - 10) - 5)},
        regions={"tip": {"box": [[0.04, -1, -1], [1, 1, 1]]}},
        pins=[{"region": "root"}, {"kind": "grip", "region": "tip"}],
        loads=[{"kind": "force", "region": "tip", "vector": [-0.01, 0, 0]}],
        simulation={"buckling": True},
    )
    result = api.simulate(job)
    # The first and last 2 mm are solid: at best all of that carries, at worst only the slats.
    assert (
        36 + 4 * 6 / 20 < -result.displacement[0, :, 0].min() / (0.01 / (1e9 * 6 * MM**2)) / MM < 40
    )
    euler = np.pi**2 * 1e9 * 6 * MM**4 / 12 / (4 * 0.04**2)
    assert 1 < result.buckling_factor[0] * 0.01 / euler < (40 / 38) ** 2


def test_struts_that_bend_sideways_are_solved_on_a_finer_mesh_or_warned_of():
    job = lattice(loads=[{"kind": "force", "region": "tip", "vector": [0, -1, 0]}])
    rough = api.optimize(lattice(loads=job.to_dict()["loads"], goals=[{"kind": "stiffen"}]), 0)
    simulated, verified = api.simulate(job), api.verify(job)
    assert any(each.startswith(TOO_STIFF) for each in rough.warnings)
    assert simulated.energy == pytest.approx(verified.energy, rel=0.01)
    assert simulated.energy > 1.04 * rough.energy
    assert len(simulated.vertices) == len(rough.vertices)


def test_a_rim_has_its_width_and_can_be_dropped_by_region():
    x = np.linspace(3, 37, 69)
    wide = api.stripes(lattice(shell={"rim": "4.3 mm"}))
    assert solid_at(wide, x, 4.2).all() and solid_at(wide, x, 15.8).all()
    low = {"low": {"box": [[-1, -1, -1], [1, 0, 1]]}}
    constraints = [{"kind": "rim", "region": "low"}]
    laid = api.stripes(lattice(regions=low, constraints=constraints, stripes={"angle": "45 deg"}))
    assert solid_at(laid, x, 18).all() and solid_at(laid, x, 0).mean() < 0.8


@pytest.mark.parametrize("centre", [(0.02, 0.01), (0.024, 0.014), (0.0283, 0.0071)])
@pytest.mark.parametrize("radius", [3e-4, 2.5e-3])
def test_a_load_never_lands_on_a_gap(centre, radius):
    spot = {"spot": {"sphere": {"centre": [*centre, 0], "radius": radius}}}
    loads = [{"kind": "force", "region": "spot", "vector": [0, 0, -1e-3]}]
    model = Model(
        lattice(regions=spot, loads=loads, stripes={"spacing": 0.012, "stiff_share": 0.3})
    )
    body = model.body(model.pattern)
    assert body.cut.present[body.cut.nodes_of(model.part.solved.region("spot"))].all()
    assert pieces(model.result(model.pattern)) == 1


def test_islands_go_and_what_is_pinned_or_loaded_is_joined():
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(0, 40, 41), np.linspace(0, 20, 21)))
    island = 2 - np.hypot(x - 20, y - 17.2)
    result = api.simulate(lattice(stripes={"along": None, "spacing": None, "level_set": island}))
    assert pieces(result) == 1 and result.load_fraction[0] == 1 and result.stiff_share < 0.3
    assert not solid_at(result, 20, 18.5)


def test_a_region_can_be_kept_open_or_solid():
    regions = {
        "window": {"sphere": {"centre": [0.012, 0.01, 0], "radius": 0.005}},
        "boss": {"sphere": {"centre": [0.028, 0.01, 0], "radius": 0.005}},
    }
    constraints = [{"kind": "soft", "region": "window"}, {"kind": "stiff", "region": "boss"}]
    laid = api.stripes(lattice(regions=regions, constraints=constraints))
    ring = np.outer([0, 2, 4.7], np.exp(1j * np.linspace(0, 6.28, 40))).ravel()
    assert not solid_at(laid, 12 + ring.real, 10 + ring.imag).any()
    assert solid_at(laid, 28 + ring.real, 10 + ring.imag).all()


@pytest.mark.parametrize("stripes", [{}, {"crossing": False}, {"along": "radial"}])
def test_no_opening_is_larger_than_asked(stripes):
    stripes = stripes | {"spacing": "15 mm"}
    laid = api.stripes(
        lattice(mesh={"refine": "auto"}, shell={"largest_opening": 0.005}, stripes=stripes)
    )
    largest = 2 * opening_radii(Mesh(laid.vertices, laid.triangles), laid.level_set).max()
    assert largest <= 5 * MM and laid.stiff_share < 0.9 and pieces(laid) == 1


def test_a_saved_design_is_the_same_design():
    job = lattice(stripes={"angle": "30 deg"})
    laid = api.stripes(job)
    assert api.stripes(api.design_job(job, laid)).level_set == pytest.approx(laid.level_set)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": [{"kind": "pressure", "value": 1, "sealed": True}]}, "cannot hold air"),
        ({"loads": [{"kind": "prestretch", "strain": 0.1}]}, "no soft material"),
        ({"shell": {"construction": "overlay", "height": 1e-3}}, "shell.soft: an overlay"),
        ({"shell": {"soft": "PLA", "rim": 1e-3}}, "shell.rim: this is for openwork"),
        ({"shell": {"soft": "PLA"}, "constraints": [{"kind": "rim", "region": "tip"}]}, "a rim is"),
        ({"shell": {"rim": 2}}, "in metres"),
        ({"shell": {"stiff": "none"}}, "shell.stiff"),
        ({"shell": {"largest_opening": 5e-4}, "stripes": {"nozzle": 4e-4}}, "Allow larger"),
        ({"simulation": {"model": "laminate"}}, "no openings"),
        ({"goals": [{"kind": "match", "region": "all", "displacement": [0, 0, 0]}]}, "stays solid"),
        (
            {
                "regions": {"belt": {"box": [[0.015, -1, -1], [0.025, 1, 1]]}},
                "constraints": [{"kind": "soft", "region": "belt"}],
                "shell": {"rim": 0},
            },
            "cuts the part in two",
        ),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(InputError, match=words):
        api.simulate(lattice(**changes))
