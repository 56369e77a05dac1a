"""The optimisers and the freedoms of a design, on parts that are no preset; and the presets."""

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.design.optimisers.asymptotes import minimiser
from diffstripes.core.surface.mesh import Mesh
from mmapy import subsolv


def optimize(document, steps, **changes):
    return api.optimize(api.Job.from_dict(document | changes), steps)


def ratio(result):
    return result.objective[-1] / result.objective[0]


@pytest.mark.parametrize("excess", [-5.0, 0.2, 30.0])
def test_the_subproblem_against_mmapy(excess):
    """With the constraint slack, active, and broken beyond its penalty."""
    random = np.random.default_rng(3)
    distance, slopes = random.uniform(0.2, 1, 20), random.normal(size=(2, 20))
    slopes[1] -= slopes[0]
    ours = minimiser(distance, (slopes[0], 1.0), (slopes[1], 1e-3), excess, 3.0)
    p, q = (
        (np.maximum(sign * slopes, 0) + 1e-3 * np.abs(slopes) + [[1.0], [1e-3]]) * distance**2
        for sign in (1, -1)
    )
    reach, one = distance[:, None], np.ones((1, 1))
    bound = ((p[1] + q[1]) / distance).sum() - excess
    limits = -reach, reach, -0.9 * reach, 0.9 * reach
    functions = p[:1].T, q[:1].T, p[1:], q[1:]
    theirs = subsolv(1, 20, 1e-9, *limits, *functions, 1, 0 * one, bound * one, 3 * one, 0 * one)[0]
    assert ours == pytest.approx(theirs.ravel(), abs=1e-6)


def slab(axis, place):
    box = np.array([[-1.0] * 3, [1.0] * 3])
    box[:, axis] = place
    return {"box": box}


POOR_STARTS = {
    "plate": {"stripes": {"along": "y", "spacing": 0.016}},
    "tube": {
        "mesh": {"shape": "tube", "radius": 0.008, "length": 0.04, "cells": [20, 16]},
        "stripes": {"along": "concentric", "spacing": 0.016},
        "regions": {"root": slab(2, 0), "tip": slab(2, 0.04)},
        "loads": [{"kind": "force", "region": "tip", "vector": [0.1, 0, 0]}],
    },
    "dome": {
        "mesh": {"shape": "dome", "radius": 0.02, "edge": 0.003},
        "stripes": {"along": "concentric", "spacing": 0.018},
        "regions": {"root": {"boundary": True}},
        "loads": [{"kind": "gravity"}],
    },
}


@pytest.mark.parametrize("shape", POOR_STARTS)
@pytest.mark.slow
def test_stiffen_wins_by_direction_and_not_by_material(cantilever, shape):
    result = optimize(cantilever, 6, **POOR_STARTS[shape])
    assert ratio(result) < 0.5
    assert result.stiff_share < result.start.stiff_share + 0.005


@pytest.mark.parametrize("method", ["gcmma", "lbfgsb"])
@pytest.mark.slow
def test_either_optimiser_finds_stripes_along_a_beam(cantilever, method):
    cantilever["stripes"]["along"] = [1, 1, 0]
    result = optimize(cantilever, 40, optimizer={"method": method, "survey": False})
    lengthwise = optimize(cantilever, 0, stripes={"along": "x", "spacing": 0.01})
    assert result.objective[-1] < 1.1 * lengthwise.objective[0] < 0.4 * result.objective[0]
    assert np.abs(result.along[result.vertices[:, 0] < 0.02, 0]).mean() > 0.85
    assert result.stiff_share < result.start.stiff_share + 0.005


def test_constraints_hold_throughout(cantilever):
    cantilever["regions"] |= {
        "painted": {"box": [[0.014, 0.0125, -1], [0.02, 1, 1]]},
        "hinge": slab(0, 0.03),
    }
    constraints = [
        {"kind": "mirror", "axis": "y"},
        {"kind": "lock", "region": "painted"},
        {"kind": "stiff", "region": "tip"},
        {"kind": "soft", "region": "hinge"},
    ]
    result = optimize(cantilever, 4, constraints=constraints)
    (x, y, _), level_set = result.vertices.T, result.level_set
    turned = np.abs(np.cross(result.along, result.start.along)[:, 2])
    assert turned.max() > 0.1
    assert turned[(x > 0.014) & (x < 0.0201) & (y > 0.0124)].max() < 1e-12
    assert level_set[x == 0.04].min() > 0 > level_set[np.isclose(x, 0.03)].max()
    assert level_set.reshape(9, 17) == pytest.approx(level_set.reshape(9, 17)[::-1])


@pytest.mark.slow
def test_widths_move_material_to_the_root_within_budget_and_limits(cantilever):
    cantilever["stripes"] = {"along": "x", "spacing": 0.01}
    cantilever["mesh"]["cells"] = [16, 16]
    options = {"widths": True, "budget": 0.45, "narrowest": "2.5 mm", "survey": False}
    result = optimize(cantilever, 12, optimizer=options)
    x = result.vertices[:, 0]
    assert result.stiff_share < 0.455
    assert 0.25 <= result.shares.min() < result.shares.max() <= 0.75
    assert result.shares[x < 0.01].mean() > result.shares[x > 0.03].mean() + 0.15
    assert ratio(result) < 1


def test_by_default_no_band_is_designed_narrower_than_two_edges(cantilever):
    cantilever["stripes"] = {"along": "x", "spacing": 0.02}
    cantilever["mesh"] |= {"width": 0.04, "height": 0.02, "cells": [16, 8]}
    with pytest.raises(api.InputError, match="already take 25% of the area"):
        optimize(cantilever, 1, optimizer={"widths": True, "budget": 0.22})


def test_a_target_shape_is_measured_by_its_distance(cantilever):
    loaded = api.simulate(api.Job.from_dict(cantilever))
    target = loaded.vertices + loaded.displacement[0] + [0, 3e-4, 4e-4]
    goal = {"kind": "shape", "mesh": {"vertices": target, "triangles": loaded.triangles}}
    assert optimize(cantilever, 0, goals=[goal]).objective[0] == pytest.approx(5e-4**2, rel=1e-5)


@pytest.mark.slow
def test_a_strip_under_an_end_moment_meets_its_bend_goal(cantilever):
    plain = {"young": 1.2e7, "poisson": 0}
    cantilever["shell"] |= {"soft": plain, "stiff": plain}
    moment = {"kind": "moment", "region": "tip", "vector": [0, -2 * 2e-5 / 0.04, 0]}
    bend = {"kind": "bend", "along": [1, 0, 0], "towards": [0, 0, 1]}
    right, wrong = (
        optimize(cantilever, 0, loads=[moment], goals=[bend | {"angle": angle}]).objective[0]
        for angle in (2, 2.2)
    )
    assert right < 1e-2 * wrong


@pytest.mark.slow
def test_a_tile_repeats_without_a_seam():
    document = api.load_job("tetragonal").to_dict() | {"constraints": []}
    document["mesh"]["cells"], document["stripes"]["along"] = [16, 16], [1, 0.4, 0]
    document["stripes"]["spacing"] = 0.025
    grid = optimize(document, 1).level_set.reshape(17, 17)
    assert np.ptp(grid[0]) + np.ptp(grid[:, 0]) > 1
    assert np.array_equal(grid[0], grid[-1])
    assert np.array_equal(grid[:, 0], grid[:, -1])


# What each preset's goal falls to in three steps on a coarse mesh, as a share of its start.
REACHED = {
    "variable-stiffness": 0.101,
    "isotropic": 0.0012,
    "orthotropic": 0.242,
    "tetragonal": 0.275,
    "gripper": 0.137,
    "actuator": 0.0245,
    "insole": 0.834,
    "shirt": 0.382,
    "vase": 0.859,
    "brace": 0.603,
    "hook": 0.483,
    "hand-fan": 0.0401,
    "shelf-bracket": 0.118,
    "flat-dome": 0.0463,
    "flat-leaf": 0.0589,
    "flat-saddle": 0.047,
}
# Three steps would end before trimming has begun to gain, so these run as they are.
REACHED_WHOLE = {"lampshade": 0.991, "open-bracket": 0.701, "splint": 0.553}
IN_CI = ("variable-stiffness", "vase", "flat-saddle", "hand-fan")


def coarse(name):
    """With edges and stripes both twice the size, and one printing."""
    document = api.load_job(name).to_dict()
    document.get("optimizer", {}).pop("tolerance", None)
    if name == "gripper":  # its slot and arms are no wider than that
        del document["stripes"]["nozzle"]  # on which its first steps gain little
        return document
    mesh = document["mesh"]
    if "cells" in mesh:
        mesh["cells"] = [2 * round(count / 4) for count in mesh["cells"]]
    elif name.startswith("flat-"):  # whose mesh does not follow the stripes
        mesh["edge"] = 8e-3
    elif "edge" in mesh:
        mesh["edge"] *= 2
    document["stripes"]["spacing"] *= 2
    return document


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [pytest.param(each, marks=[pytest.mark.full] * (each not in IN_CI)) for each in api.presets()],
)
def test_each_preset_comes_near_what_it_has_reached(name):
    if name in REACHED_WHOLE:
        result, reached = api.optimize(api.load_job(name)), REACHED_WHOLE[name]
    else:
        result, reached = optimize(coarse(name), 3), REACHED[name]
    # It may lose a tenth of its gain, and no more than a quarter of its figure.
    assert ratio(result) < reached + min((1 - reached) / 10, reached / 4)
    assert Mesh(result.vertices + result.displacement[0], result.triangles).areas.min() > 0
