"""Seeded checks of what must hold for every job."""

from pathlib import Path

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.study.editor_stripes import on_own_mesh
from diffstripes.core.study.part.prepare import as_printed, prepare_part
from diffstripes.core.surface.shapes.primitives import plate
from scipy.spatial.transform import Rotation


def arch(seed, turn=None, shift=(0, 0, 0), unit="m", renumber=False, scale=1.0):
    """A random curved strip with random stripes and loads; and where each vertex went."""
    rng, turn = np.random.default_rng(seed), turn or Rotation.identity()
    flat = plate(0.04, 0.02, 8, 4)
    x, y, _ = flat.vertices.T
    points = flat.vertices + np.outer(np.sin(60 * x) * (0.004 + 0.1 * y), [0, 0, 1])
    points += 4e-4 * rng.uniform(-1, 1, points.shape)
    along = np.array([1, 1, 0]) + 0.5 * np.sin(points @ (50 * rng.normal(size=(3, 3))))
    pull, gravity = [-0.02, 0, 0] + 0.01 * rng.normal(size=3), rng.normal(size=3)
    order, triangles = np.arange(len(points)), flat.triangles
    if renumber:
        order = rng.permutation(order)
        triangles = np.roll(rng.permutation(np.argsort(order)[triangles]), 1, axis=1)
    metres = {"m": 1, "mm": 1e-3, "in": 0.0254}[unit]
    soft, stiff = ({"young": young, "poisson": 0.35} for young in (3e7, 2e9))
    document = {
        "mesh": {
            "vertices": (scale * turn.apply(points[order]) + shift) / metres,
            "triangles": triangles,
            "unit": unit,
        },
        "shell": {"thickness": f"{scale * 1e-3 / metres} {unit}", "soft": soft, "stiff": stiff},
        "stripes": {
            "along": turn.apply(along[order]),
            "spacing": f"{scale * 0.02 / metres} {unit}",
        },
        "regions": {
            "root": {"vertices": np.flatnonzero(x[order] == 0)},
            "tip": {"vertices": np.flatnonzero(x[order] == 0.04)},
        },
        "pins": [{"region": "root"}],
        "loads": [
            {"kind": "force", "region": "tip", "vector": scale**2 * turn.apply(pull)},
            {"kind": "gravity", "vector": turn.apply(gravity) / scale},
            {"kind": "pressure", "value": 5.0},
        ],
        "goals": [{"kind": "stiffen"}],
        "simulation": {"steps": 1},
        "optimizer": {"survey": False},
    }
    return api.Job.from_dict(document), np.argsort(order)


CHANGES = {
    "rigid motion": lambda seed: {"turn": Rotation.random(random_state=seed), "shift": (3, -1, 2)},
    "units": lambda seed: {"unit": ("mm", "in")[seed % 2]},
    "scale": lambda seed: {"scale": (1e3, 1e-2)[seed % 2]},
    "renumbering": lambda seed: {"renumber": True},
}


@pytest.mark.parametrize("name", CHANGES)
@pytest.mark.parametrize(
    ("command", "seed"),
    [
        ("simulate", 0),
        ("simulate", 1),
        pytest.param("optimize", 0, marks=pytest.mark.slow),
        pytest.param("optimize", 1, marks=[pytest.mark.slow, pytest.mark.full]),
    ],
)
def test_a_result_is_unchanged_by(name, seed, command):
    change = CHANGES[name](seed)
    run = api.simulate if command == "simulate" else lambda job: api.optimize(job, 2)
    job, moved_to = arch(seed, **change)
    plain, changed = run(arch(seed)[0]), run(job)
    back, scale = change.get("turn", Rotation.identity()).inv(), change.get("scale", 1)
    tolerance, count = 1e-6 if command == "simulate" else 1e-3, len(moved_to)
    assert len(changed.vertices) == len(plain.vertices) > count
    assert changed.level_set[moved_to] == pytest.approx(plain.level_set[:count], abs=tolerance)
    miss = back.apply(changed.displacement[0, moved_to]) / scale - plain.displacement[0, :count]
    assert np.abs(miss).max() < tolerance * np.abs(plain.displacement).max()
    assert changed.energy / scale**3 == pytest.approx(plain.energy, rel=tolerance)
    assert changed.buckling_factor == pytest.approx(plain.buckling_factor, rel=1e-4)


@pytest.mark.parametrize("name", api.presets())
def test_a_preset_survives_its_file(tmp_path, name):
    job = api.load_job(name)
    api.save_job(job, tmp_path / "job.toml")
    again = api.load_job(tmp_path / "job.toml").to_dict()
    if "file" in again["mesh"]:  # it is saved as a path from the new folder
        again["mesh"]["file"] = str(Path(again["mesh"]["file"]).resolve())
    np.testing.assert_equal(again, job.to_dict())


@pytest.mark.parametrize("name", api.presets())
@pytest.mark.slow
@pytest.mark.full
def test_a_preset_keeps_its_stripes_in_single_precision(name):
    """As after an STL file or Blender. Symmetric parts have ties, which rounding must not break."""
    job = as_printed(api.load_job(name))
    mesh = prepare_part(job).mesh
    arrays = {"vertices": mesh.vertices.astype("f4"), "triangles": mesh.triangles, "refine": 0}
    rounded = api.Job.from_dict(job.to_dict() | {"mesh": arrays})
    assert np.abs(on_own_mesh(rounded).level_set - on_own_mesh(job).level_set).max() < 1e-3
