"""A material that was stretched when the two were joined. See also `verification.two_layers`."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.numerics.arrays import norm
from diffstripes.core.shell.solve import equilibrium
from diffstripes.core.study.model import Model
from diffstripes.core.surface.rigid_fit import rigid_distance
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation
from verification.two_layers import two_layers

FABRIC = {"thickness": 5e-4, "height": 2e-3, "construction": "overlay"}
FABRIC |= {"soft": "stretch fabric", "stiff": "TPU 95A"}


def sheet(model="stripes", shell=None, edge=2e-3, **changes):
    document = {
        "mesh": {"shape": "plate", "width": 0.048, "height": 0.024, "edge": edge},
        "shell": FABRIC | (shell or {}),
        "stripes": {"along": "x", "spacing": 0.008},
        "loads": [{"kind": "prestretch", "strain": "50%"}],
        "simulation": {"model": model, "steps": 2},
    }
    return api.Job.from_dict(document | changes)


@pytest.mark.parametrize("model", ["stripes", "laminate"])
@pytest.mark.parametrize("material", ["soft", "stiff"])
def test_one_material_alone_goes_back_to_its_size_at_ease(model, material):
    along, across = np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0]])
    load = {"kind": "prestretch", "material": material, "strain": [0.5, -0.2], "along": [3, 4, 7]}
    shell, alone = (
        {"construction": "through", "height": None},
        [{"kind": material, "region": "all"}],
    )
    result = api.simulate(sheet(model, shell, 6e-3, loads=[load], constraints=alone))
    eased = result.vertices @ (np.outer(along, along) / 1.5 + np.outer(across, across) / 0.8)
    assert pdist(result.vertices + result.displacement[0]) == pytest.approx(pdist(eased), rel=1e-4)
    assert result.strain.max() < 1e-3


@pytest.mark.parametrize(
    "load",
    [
        {"strain": 0.5},
        {"strain": [0.4, 0.1], "along": [1, 1, 0]},
        {"material": "stiff", "strain": 0.1},
    ],
)
@pytest.mark.slow
def test_the_laminate_curls_and_shrinks_as_the_stripes_do(load):
    loads = [{"kind": "prestretch", **load}]
    fine, coarse = (api.simulate(sheet(model, loads=loads)) for model in ("stripes", "laminate"))
    curls = [np.polyfit(r.vertices[:, 0], r.displacement[0, :, 2], 2)[0] for r in (coarse, fine)]
    assert curls[0] == pytest.approx(curls[1], rel=0.08)
    sizes = [np.ptp(each.vertices + each.displacement[0], axis=0)[:2] for each in (coarse, fine)]
    assert sizes[0] == pytest.approx(sizes[1], rel=0.04)
    assert coarse.energy == pytest.approx(fine.energy, rel=0.08)
    assert "times the prestretch" in fine.verdict[0]
    assert not np.isfinite(fine.buckling_factor).any()


@pytest.mark.slow
@pytest.mark.full
def test_splints_spare_the_solver_its_folds_and_hardly_change_the_shape(monkeypatch):
    mesh = {"shape": "plate", "width": 0.016, "height": 0.012, "edge": 8e-4}
    stripes = {"along": [1, 0.04, 0], "spacing": 0.006, "shift": 0.5}
    model = Model(sheet(shell={"height": 1.6e-3}, mesh=mesh, stripes=stripes))
    body, case = model.body(model.pattern), model.cases[0].case
    held = equilibrium.solve(body, case)
    monkeypatch.setattr(equilibrium, "splinted", lambda *_: None)
    free = equilibrium.solve(body, case)
    assert held.system.factorisations < free.system.factorisations / 2
    assert held.deformed.energies.sum() == pytest.approx(free.deformed.energies.sum(), rel=3e-3)
    apart = norm(held.displacement[:, :3] - free.displacement[:, :3])
    assert apart.mean() < 0.01 * norm(free.displacement[:, :3]).max()


def test_a_sheet_turned_in_space_takes_the_same_shape():
    load = {"kind": "prestretch", "strain": [0.3, 0.1], "along": [1, 1, 0]}
    flat, turn = (
        api.simulate(sheet(edge=3e-3, loads=[load])),
        Rotation.from_rotvec([0.4, 1.1, -0.7]),
    )
    mesh = {"vertices": turn.apply(flat.vertices.copy()), "triangles": flat.triangles, "refine": 0}
    loads, stripes = [load | {"along": turn.apply([1, 1, 0])}], {"level_set": flat.level_set}
    turned = api.simulate(sheet(mesh=mesh, loads=loads, stripes=stripes))
    shapes = [each.vertices + each.displacement[0] for each in (flat, turned)]
    assert rigid_distance(*shapes, np.ones(len(flat.vertices))) < 1e-6


def test_a_swelling_strip_between_clamps_buckles_as_eulers_column():
    ends = {"ends": {"vertices": [*range(0, 123, 41), *range(40, 123, 41)]}}
    plain = {"young": 1e9, "poisson": 0}
    job = sheet(
        mesh={"shape": "plate", "width": 0.1, "height": 0.004, "cells": [40, 2]},
        shell={"construction": "through", "height": None, "soft": plain, "stiff": plain},
        stripes={"level_set": -np.ones(123)},
        regions=ends,
        pins=[{"region": "ends"}],
        loads=[{"kind": "prestretch", "strain": [-1e-5, 0], "along": [1, 0, 0]}],
        goals=[{"kind": "buckling"}],
    )
    critical = np.pi**2 / 3 * (5e-4 / 0.1) ** 2
    assert api.simulate(job).buckling_factor[0] == pytest.approx(critical / 1e-5, rel=0.02)


@pytest.mark.parametrize(
    ("width", "height", "strain", "said"),
    [
        (0.04, 0.036, 0.01, "another stable"),
        (0.04, 0.036, 5e-4, ""),
        (0.08, 0.004, 0.04, "meets itself"),
    ],
)
def test_a_second_shape_and_a_full_turn_are_told(width, height, strain, said):
    mesh = {
        "shape": "plate",
        "width": width,
        "height": height,
        "edge": height / 8 if width < 0.05 else 2e-3,
    }
    warnings = api.simulate(two_layers(mesh, [{"kind": "prestretch", "strain": strain}])).warnings
    assert [said in each for each in warnings] == [True] * bool(said)


@pytest.mark.parametrize(
    ("loads", "said"),
    [
        ([{"strain": 30}], "strain"),
        ([{"strain": [0.3, 0.1]}], "need a direction"),
        ([{"along": [1, 0, 0]}], "needs two strains"),
        ([{}, {"case": "a"}], "two prestretches"),
        ([{"strain": [0.3, 0], "along": [0, 0, 1]}], "stands upright"),
        ([{"strain": 0}], "nothing loads"),
    ],
)
def test_refusals(loads, said):
    with pytest.raises(api.InputError, match=said):
        api.simulate(sheet(loads=[{"kind": "prestretch", **each} for each in loads]))


def test_a_deck_refuses_it_by_name(tmp_path):
    with pytest.raises(api.InputError, match='"prestretch"'):
        api.export(sheet(), tmp_path, "inp")
