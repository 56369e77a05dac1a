"""What cannot be solved is refused by its cause, its place, and before memory is spent."""

import tracemalloc

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.job.mesh_files import read_mesh
from diffstripes.core.study.part.prepare import prepare_part
from diffstripes.core.surface.shapes.primitives import plate

STRIP = plate(0.04, 0.02, 4, 2)
# Loose vertices come first, so that the solved mesh is numbered otherwise than the input.
POINTS, FACES = np.vstack([np.ones((3, 3)), STRIP.vertices]), STRIP.triangles + 3
ROOT, TIP, ALL = (3, 8, 13), (7, 12, 17), tuple(range(3, 18))


def mesh(points=POINTS, faces=FACES, **keys):
    return {"mesh": {"vertices": points, "triangles": faces, **keys}}


def shell(**keys):
    return {"shell": {"thickness": 1e-3, "soft": "TPU 95A", "stiff": "PLA", **keys}}


def force(region, vector):
    return {"loads": [{"kind": "force", "region": region, "vector": vector}]}


def target(points, faces=FACES):
    return {"goals": [{"kind": "shape", **mesh(points, faces)}]}


FIN = mesh(POINTS, np.vstack([FACES, [[9, 10, 0]]]))
ISLAND = mesh(
    np.vstack([POINTS, POINTS[3:] + np.array([0.02, 0.05, 0])]), np.vstack([FACES, FACES + 15])
)
REFUSALS = {
    "non-manifold": (FIN, "not manifold", (9, 10)),
    "an obstacle without area": (
        {"loads": [{"kind": "contact", **mesh(0 * POINTS, FACES)}]},
        r"loads\[0\]: mesh: the obstacle has no face",
        (),
    ),
    "no pin": ({"pins": []}, "free to", ALL),
    "a hinge alone": ({"pins": [{"kind": "hinge", "region": "root"}]}, "free to turn", ALL),
    "a free piece": (ISLAND, "free to", tuple(range(18, 33))),
    "no load": ({"loads": []}, "nothing loads", ()),
    "a load of zero": (force("tip", [0, 0, 0]), "every load is zero", ()),
    "a load on the pins": (force("root", [0, 0, 1]), "what the pins hold", ROOT),
    "pressure on an edge": (
        {"loads": [{"kind": "pressure", "region": "tip", "value": 1}]},
        "holds none",
        TIP,
    ),
    "stiff and soft": (
        {"constraints": [{"kind": kind, "region": "tip"} for kind in ("stiff", "soft")]},
        "both stiff and soft",
        TIP,
    ),
    "an empty region": (
        {"regions": {"root": {"vertices": [0]}, "tip": {"vertices": TIP}}},
        '"root" holds no vertex',
        (),
    ),
    "a deleted region": ({"regions": {"tip": {"vertices": TIP}}}, 'no region "root"', ()),
    "a negative modulus": (shell(soft={"young": -1, "poisson": 0.3}), "soft.young", ()),
    "NaN": (mesh(np.where(np.arange(18)[:, None] == 5, np.nan, POINTS)), "row 5 is NaN", (5,)),
    "too large": (mesh(1000 * POINTS), "Is a unit wrong", ()),
    "too large, unrefined": (mesh(1000 * POINTS, refine=0), "Is a unit wrong", ()),
    "too small": (mesh(unit="mm"), "Is a unit wrong", ()),
    "too thick": (shell(thickness=1), "shell.thickness.*Is a unit wrong", ()),
    "a target with fewer vertices": (target(STRIP.vertices, STRIP.triangles), "15 vertices", ()),
    "a target in another order": (target(POINTS[::-1]), "another vertex order", None),
    "a target a thousand times off": (target(1000 * POINTS), "scale", ALL),
    "a target with other faces": (target(POINTS, FACES[:8]), "other faces", None),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_the_message_names_the_cause_and_marks_the_input(cantilever, name):
    changes, message, place = REFUSALS[name]
    with pytest.raises(api.InputError, match=message) as error:
        api.optimize(api.Job.from_dict(cantilever | mesh() | changes), 0)
    if place is None:
        assert set() < set(error.value.vertices) <= set(ALL)
    else:
        assert error.value.vertices == place


@pytest.fixture
def peak_megabytes():
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()


def sheet(cells):
    return {"mesh": {"shape": "plate", "width": 0.04, "height": 0.02, "cells": cells}}


@pytest.mark.parametrize(
    ("command", "changes", "megabytes"),
    [
        (api.stripes, sheet([10**6, 10**6]), 5),
        (api.stripes, mesh(refine=12), 5),
        (api.simulate, sheet([400, 400]), 150),
        (api.optimize, sheet([400, 400]), 150),
        (api.verify, sheet([200, 200]), 50),
    ],
)
def test_limits_come_before_the_memory(cantilever, peak_megabytes, command, changes, megabytes):
    with pytest.raises(api.InputError, match=r"limit is 2,000,000|at most 150,000"):
        command(api.Job.from_dict(cantilever | changes))
    assert peak_megabytes() < megabytes


def test_a_mesh_of_loose_triangles_is_refused(cantilever):
    fine = plate(0.04, 0.02, 32, 16)
    corners = fine.vertices[fine.triangles]
    shrunk = (0.99 * corners + 0.01 * corners.mean(axis=1, keepdims=True)).reshape(-1, 3)
    job = api.Job.from_dict(cantilever | mesh(shrunk, np.arange(len(shrunk)).reshape(-1, 3)))
    with pytest.raises(api.InputError, match="1,024 separate pieces"):
        api.simulate(job)


def test_real_use_is_well_inside_the_limits(cantilever):
    job = api.Job.from_dict(cantilever | sheet([440, 230]))  # over 600,000 unknowns
    part = prepare_part(job)
    part.check_solvable()
    assert len(part.mesh.vertices) > 100_000


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.obj", lambda: b"v 0 0 0\n" * 2_000_002, "limit is 2,000,000"),
        ("a.obj", lambda: b"v 0 0 0\nf" + b" 1" * 10_001, "10,000 corners"),
        (
            "a.ply",
            lambda: (
                b"ply\nformat binary_little_endian 1.0\nelement vertex 3000000\nend_header\n"
                + bytes(3_000_000)
            ),
            "limit is 2,000,000",
        ),
    ],
)
def test_a_file_is_counted_before_it_is_read(tmp_path, peak_megabytes, name, content, message):
    (tmp_path / name).write_bytes(content())
    with pytest.raises(api.InputError, match=message):
        read_mesh(tmp_path / name)
    assert peak_megabytes() < 60


def test_a_file_over_the_limit_is_not_opened(cantilever, tmp_path):
    with (tmp_path / "a.stl").open("wb") as file:
        file.truncate(10**9 + 1)
    with pytest.raises(api.InputError, match="limit of 1 GB"):
        api.Job.from_dict(cantilever | {"mesh": {"file": "a.stl"}}, tmp_path)


def test_a_wall_that_passes_through_itself_is_named_as_the_cause(cantilever):
    plain = api.stripes(api.Job.from_dict(cantilever))
    bumps = np.random.default_rng(0).normal(size=plain.vertices.shape) * [0, 0, 0.006]
    bumps[np.abs(plain.vertices[:, 0] - 0.02) > 0.01] = 0
    cantilever["mesh"] = {"vertices": plain.vertices + bumps, "triangles": plain.triangles}
    cantilever["shell"]["thickness"] = "6 mm"
    with pytest.raises(api.SolveError, match="too thick for the part's finest details"):
        api.simulate(api.Job.from_dict(cantilever))
