"""Stripes that are finer than the mesh, and designs that allow for the printer."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.fabrication.print_check import band_faults
from diffstripes.core.shell.wall.cut import cut_mesh
from diffstripes.core.shell.wall.patch import stiff_share
from diffstripes.core.stripes.waves import Waves
from diffstripes.core.study import verify
from diffstripes.core.study.editor_stripes import bands_on, on_own_mesh
from diffstripes.core.study.laminate import patches
from diffstripes.core.study.model import Model
from diffstripes.core.study.verdict.goal_table import goal_words
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.transfer import Transfer

FAN = {"along": "radial", "centre": [-0.015, 0.01, 0], "axis": [0, 0, 1]}


@pytest.fixture
def job(cantilever):
    def made(**tables):
        document = cantilever | {"simulation": {"steps": 1, "buckling": False}}
        for key, value in tables.items():
            document[key] = document.get(key, {}) | value if isinstance(value, dict) else value
        return api.Job.from_dict(document)

    return made


def mesh_of(result):
    return Mesh(result.vertices, result.triangles)


@pytest.mark.parametrize(
    ("mesh", "spacing", "model"),
    [
        ({"cells": [16, 8]}, 0.016, "stripes"),
        ({"cells": [16, 8]}, 0.002, "laminate"),
        ({"cells": None}, 0.0025, "stripes"),
        ({"cells": None}, 0.0002, "laminate"),
    ],
)
def test_auto_resolves_what_can_be_resolved(job, mesh, spacing, model):
    found = Model(job(mesh=mesh, stripes={"spacing": spacing}))
    assert found.name == model
    assert model == "stripes" or len(found.part.mesh.vertices) < 1500


def test_a_laminate_has_even_stripes_along_a_curved_field(job):
    spacing = 0.0012
    fan = job(mesh={"cells": [64, 32]}, stripes=FAN | {"spacing": spacing})
    result = on_own_mesh(fan.modelled_as("laminate"))
    mesh = mesh_of(result)
    waves = Waves.of(mesh, result.along, result.phase, spacing)
    slopes = np.einsum("fc,fci->fi", waves.unwrapped()[0], mesh.hat_gradients)
    sizes, away = np.linalg.norm(slopes, axis=1), mesh.vertices[mesh.triangles].mean(axis=1)
    away -= FAN["centre"]
    sines = np.abs((slopes * away).sum(axis=1)) / sizes / np.linalg.norm(away, axis=1)
    assert np.percentile(np.abs(2 * np.pi / sizes / spacing - 1), 90) < 0.1
    assert np.percentile(np.degrees(np.arcsin(sines)), 90) < 8


def test_the_bands_that_are_shown_are_those_that_are_printed(job):
    fan = job(stripes=FAN | {"spacing": 0.002, "stiff_share": 0.4})
    fan = fan.modelled_as("laminate")
    light, printed = on_own_mesh(fan), api.stripes(fan)
    bands = bands_on(mesh_of(light), light.along, light.phase, light.level_set, 0.002, True)
    points = np.einsum("nc,nci->ni", bands.weights, light.vertices[bands.corners])
    shown = Mesh(points, bands.triangles)
    assert shown.areas.sum() == pytest.approx(8e-4) and (shown.face_normals[:, 2] > 0).all()
    assert shown.areas[bands.stiff].sum() == pytest.approx(0.4 * 8e-4, 0.02)
    there = Transfer(mesh_of(printed), points[bands.triangles].mean(axis=1))
    same = (there.values(printed.level_set) > 0) == bands.stiff
    assert np.average(same, weights=shown.areas) > 0.96


@pytest.mark.parametrize("shift", [0.0, 1.0, 2.5])
def test_a_nozzle_leaves_nothing_too_narrow(job, shift):
    stripes = FAN | {"spacing": 0.005, "shift": shift}
    rough, clean = (
        api.stripes(job(mesh={"cells": [48, 24]}, stripes=stripes | {"nozzle": each}))
        for each in (None, 8e-4)
    )
    faults = [band_faults(mesh_of(each), each.level_set, 8e-4, True) for each in (rough, clean)]
    assert len(faults[0].narrow) and not len(faults[1].narrow)
    assert not len(faults[1].island_vertices)
    assert clean.stiff_share == pytest.approx(rough.stiff_share, abs=0.02)


@pytest.mark.parametrize("model", ["stripes", pytest.param("laminate", marks=pytest.mark.slow)])
def test_a_misprint_changes_a_bar_as_its_share_of_stiff_bands(job, model):
    """Bands along a pulled bar act side by side, and each gains twice the error in width."""
    bar = job(
        mesh={"cells": [10, 40]},
        shell={
            key: {"young": young, "poisson": 0} for key, young in (("soft", 1e8), ("stiff", 1e9))
        },
        stripes={"along": "x", "spacing": 0.005, "shift": 0.7},
        pins=[{"region": "root"}, {"region": "tip", "move": [1e-5, 0, 0]}],
        loads=[],
        goals=[{"kind": "relax"}],
    ).modelled_as(model)
    result = api.verify(bar)
    moduli = 1e8 + 9e8 * (0.5 + np.array([-2, 2]) * 2e-4 / 0.005)
    energies = moduli * 0.02 * 1e-3 / 0.04 * 1e-5**2 / 2
    np.testing.assert_allclose(result.misprinted_figures[0], energies, rtol=0.01)
    assert "0.2 mm narrower on each side" in goal_words(bar, result)[0][-1]


@pytest.mark.slow
@pytest.mark.full
def test_a_design_for_a_tolerance_is_better_at_its_worst(job):
    goals = [{"kind": "match", "region": "tip", "axes": "z", "displacement": [0, 0, -1.2e-4]}]
    options = {"widths": True, "hold_share": False, "iterations": 8, "survey": False}
    plain = job(goals=goals, optimizer=options, stripes={"nozzle": 8e-4})
    robust = job(goals=goals, optimizer=options | {"tolerance": 5e-4}, stripes={"nozzle": 8e-4})
    designs = [api.optimize(each) for each in (plain, robust)]
    worst = [api.optimize(api.design_job(robust, each), 0).goals[0] for each in designs]
    assert worst[1] == pytest.approx(designs[1].goals[0], 1e-4) and worst[1] < worst[0]
    for each in designs:
        assert not len(band_faults(mesh_of(each), each.level_set, 8e-4, True).narrow)


@pytest.mark.slow
@pytest.mark.full
def test_patches_find_most_of_what_resolving_all_finds(job, monkeypatch):
    fan = job(stripes=FAN | {"spacing": 0.0025}, goals=[]).modelled_as("laminate")
    whole, laminate = api.verify(fan), api.simulate(fan)
    monkeypatch.setattr(verify, "MOST_RESOLVED", 0)
    monkeypatch.setattr(patches, "RADIUS", 4.0)
    patched = api.verify(fan)
    assert (whole.model, patched.model, patched.coarse_model) == ("stripes", "patches", "laminate")
    assert any("most loaded patches" in each for each in patched.warnings)
    assert abs(patched.energy - whole.energy) < 0.5 * abs(laminate.energy - whole.energy)
    assert stiff_share(cut_mesh(mesh_of(whole), whole.level_set))[0] == pytest.approx(0.5, abs=0.01)
