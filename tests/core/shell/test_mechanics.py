"""What a simulation reports besides its displacement, and how it fails."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.numerics import cholesky
from diffstripes.core.shell.solve.equilibrium import solve
from diffstripes.core.shell.wall.cut import cut_mesh
from diffstripes.core.study.model import Model
from diffstripes.core.surface.shapes import primitives
from verification import random_designs

PLAIN = {"young": 1e7, "poisson": 0}


def simulate(document, **changes):
    return api.simulate(api.Job.from_dict(document | changes))


def force(*vector, **more):
    return {"kind": "force", "region": "tip", "vector": vector, **more}


def test_reactions_balance_the_loads(cantilever):
    result = simulate(cantilever, loads=[force(2e-3, 1e-3, -1e-4)])
    pull = np.array([2e-3, 1e-3, -1e-4])
    arm = np.array([0.04, 0, 0]) + result.displacement[0, result.vertices[:, 0] == 0.04].mean(
        axis=0
    )
    assert result.reactions[0, 0, :3] == pytest.approx(-pull, rel=1e-6)
    assert result.reactions[0, 0, 3:] == pytest.approx(-np.cross(arm, pull), rel=1e-3, abs=1e-9)


def test_bands_in_a_row_share_a_stress(cantilever):
    cantilever["shell"] |= {"soft": PLAIN, "stiff": {"young": 1e9, "poisson": 0}}
    cantilever["stripes"] |= {"along": "y", "shift": 0.3}
    result, stress = simulate(cantilever, loads=[force(2e-3, 0, 0)]), 2e-3 / (0.02 * 1e-3)
    for material, young in enumerate((1e7, 1e9)):
        inside = (result.level_set > 0) == material
        assert result.stress[0, material, inside] == pytest.approx(stress, rel=1e-3)
        assert result.strain[0, material, inside] == pytest.approx(stress / young, rel=1e-3)
        density = result.energy_density[0, material, inside]
        assert density == pytest.approx(stress**2 / (2 * young), rel=1e-3)
    straight = result.curve_fraction[0, :, None, None] * result.displacement[0]
    assert np.abs(result.curve_displacement[0] - straight).max() < 1e-4 * np.abs(straight).max()


@pytest.mark.parametrize(
    ("along", "angle", "young"),
    [([1, 0, 0], 0, 5e7), ([1, 0, 3], 0, 5e7), ([0, 1, 0], 0, 1e7), ([0, 1, 0], "90 deg", 5e7)],
)
def test_fibres_stiffen_their_own_direction(cantilever, along, angle, young):
    fibres = PLAIN | {"fibre_young": 4e7, "fibre_along": along, "fibre_angle": angle}
    cantilever["shell"] |= {"soft": fibres, "stiff": fibres}
    stretch = simulate(cantilever, loads=[force(2e-3, 0, 0)]).displacement[0, :, 0].max() / 0.04
    assert stretch == pytest.approx(100 / young, rel=1e-3)


def test_load_cases_are_solved_apart(cantilever):
    loads = [force(0, 0, -1e-3, case="down"), force(1, 0, 0, case="pull")]
    both = simulate(cantilever, loads=loads)
    assert both.cases == ("down", "pull")
    for moved, load in zip(both.displacement, loads, strict=True):
        assert moved == pytest.approx(simulate(cantilever, loads=[load]).displacement[0], abs=1e-12)


@pytest.mark.slow
@pytest.mark.full
def test_a_squeezed_sheet_buckles_the_same_way_each_run(cantilever):
    pins = [{"region": "root"}, {"region": "tip", "move": [-2e-3, 0, 0]}]
    runs = [simulate(cantilever, pins=pins, loads=[], simulation={"steps": n}) for n in (2, 2, 5)]
    first, again, by_other_steps = (run.displacement[0] for run in runs)
    assert np.abs(first[:, 2]).max() > 3e-3
    assert np.array_equal(first, again)
    assert by_other_steps == pytest.approx(first, abs=1e-7)
    assert runs[0].buckling_factor < 1
    assert "buckles" in runs[0].warnings[-1]


@pytest.mark.slow
@pytest.mark.full
def test_a_balloon_bursts_at_its_limit_pressure_and_the_last_state_is_kept():
    """An incompressible Neo-Hookean sphere bursts at 1.24 μ t / R; at ν = 0.499, so does ours."""
    rubber = {"young": 3e6, "poisson": 0.499}
    document = {
        "mesh": {"shape": "sphere", "radius": 0.05, "edge": 0.015},
        "shell": {"thickness": 1e-3, "soft": rubber, "stiff": rubber},
        "stripes": {"along": "z", "spacing": 0.2},
        "loads": [{"kind": "pressure", "value": 4e4}],
    }
    with pytest.raises(api.SolveError, match="cannot carry this load") as failure:
        simulate(document, simulation={"steps": 2})
    kept = failure.value.result
    assert kept.load_fraction * 4e4 == pytest.approx(1.24 * 1e6 * 1e-3 / 0.05, rel=0.04)
    assert f"{kept.load_fraction[0]:.1%}" in str(failure.value)
    assert 0.01 < np.abs(kept.displacement).max() < 0.03
    assert kept.safety_factor == kept.load_fraction and kept.verdict[0].startswith("Collapses")


def test_a_slender_inflated_tube_needs_few_load_steps():
    """Against bending, its tension and its pressure cancel to within a percent."""
    document = api.load_job("actuator").to_dict()
    document["mesh"]["cells"] = [12, 48]
    document["stripes"] |= {"along": [0.3, 1, 0.5], "spacing": 0.03}
    model = Model(api.Job.from_dict(document))
    found = solve(model.shell.cut(model.pattern.level_set), model.cases[0].case)
    assert found.system.factorisations < 100


def test_superlu_stands_in_for_cholmod(cantilever, monkeypatch):
    pushed = {"loads": [force(-0.3, 0, -1e-3)], "simulation": {"steps": 1}}
    usual = simulate(cantilever, **pushed)
    monkeypatch.setattr(cholesky, "cvxopt", None)
    other = simulate(cantilever, **pushed)
    assert other.displacement == pytest.approx(usual.displacement, abs=1e-9)
    assert other.buckling_factor == pytest.approx(usual.buckling_factor, rel=1e-6)


def test_the_crossings_lie_on_the_crest_of_the_ridge_function():
    mesh, random = primitives.plate(1, 1, 5, 4), np.random.default_rng(1)
    level_set = random.choice([-1, 1], 30) * random.uniform(0.2, 1, 30)
    cut = cut_mesh(mesh, level_set)
    at_nodes = cut.interpolate(np.column_stack([level_set, np.abs(level_set)]))
    ridge = at_nodes[:, 1] - np.abs(at_nodes[:, 0])
    assert np.abs(at_nodes[30:, 0]).max() < 1e-15
    assert not ridge[:30].any()
    assert ridge[30:].min() > 0.1
    stiff_corners = at_nodes[cut.triangles, 0].sum(axis=1) > 0
    assert np.array_equal(cut.stiff, stiff_corners)


@pytest.mark.parametrize(("height", "young"), [(1e-3, 1e7), (4e-4, 2e9)])
def test_an_overlay_bends_and_curls_as_a_two_layer_beam(cantilever, height, young):
    stiff = {"young": young, "poisson": 0}
    cantilever["shell"] |= {"soft": PLAIN, "stiff": stiff, "construction": "overlay"}
    cantilever["shell"]["height"] = height
    cantilever["stripes"] = {"level_set": np.ones(17 * 9)}
    loads = [force(0, 0, 1e-7, case="bend"), force(1e-6, 0, 0, case="pull")]
    result = simulate(cantilever, loads=loads)
    depths, centres = np.array([1e-3, height]), np.array([0, 5e-4 + height / 2])
    axial = 0.02 * depths * [1e7, young]
    neutral = axial @ centres / axial.sum()
    bending = axial @ (depths**2 / 12 + (centres - neutral) ** 2)
    sag, curl = result.displacement[:, result.vertices[:, 0] == 0.04, 2].mean(axis=1)
    assert sag == pytest.approx(1e-7 * 0.04**3 / (3 * bending), rel=0.01)
    # The pull acts on the sheet, below the neutral axis, which stretches the underside.
    assert curl == pytest.approx(1e-6 * neutral * 0.04**2 / (2 * bending), rel=0.01)


def test_straight_stripes_on_a_tile_follow_laminate_theory():
    angles = np.radians([0, 45, 90])
    tile = {
        "mesh": {"shape": "plate", "width": 0.04, "height": 0.04, "cells": [8, 22]},
        "shell": {
            "thickness": 1e-5,
            "soft": {"young": 1e6, "poisson": 0.3},
            "stiff": {"young": 5e7, "poisson": 0.3},
        },
        "stripes": {"along": "x", "spacing": 0.02, "shift": 0.2},
        "loads": [{"kind": "tile", "strain": 1e-5, "directions": 4}],
    }
    result = simulate(tile, simulation={"steps": 1})
    shares, young = np.array([1 - result.stiff_share, result.stiff_share]), np.array([1e6, 5e7])
    # Layers in plane stress share their strain along the stripes, and their other two stresses.
    along = shares @ young
    across = (1 - 0.3**2) * shares @ (1 / young) + 0.3**2 / along
    shear = 2 * 1.3 * shares @ (1 / young)
    c, s = np.cos(angles) ** 2, np.sin(angles) ** 2
    compliance = c**2 / along + s**2 * across + c * s * (shear - 2 * 0.3 / along)
    assert result.modulus[:3] == pytest.approx(1 / compliance, rel=0.005)


@pytest.mark.slow
@pytest.mark.full
def test_a_crease_is_survived_and_warned_of():
    """A moment crumples the soft rim of a tube."""
    model, level_set, _ = random_designs.build(44)
    model = Model(api.Job.from_dict(model.job.to_dict() | {"stripes": {"level_set": level_set}}))
    creased = solve(model.shell.cut(level_set), model.cases[0].case)
    assert "creases" in model.result(model.pattern, [creased]).warnings[-1]
    # A similar design must keep the same crease, or its gradient would mean nothing.
    similar = solve(
        model.shell.cut(level_set * (1 + 1e-4 * level_set)), creased.system.case, creased
    )
    assert similar.displacement == pytest.approx(creased.displacement, abs=1e-5)
