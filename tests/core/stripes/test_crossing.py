"""Two families of stripes, as they are laid, simulated and exported."""

import numpy as np
import pytest
import trimesh
from diffstripes.core import api
from diffstripes.core.stripes.net import Families
from diffstripes.core.surface.mesh import Mesh, connected_labels
from diffstripes.core.surface.shapes.primitives import plate

SPACING = 0.01
MESHES = {
    "plate": {"shape": "plate", "width": 0.05, "height": 0.04},
    "tube": {"shape": "tube", "radius": 0.04 / np.pi / 2, "length": 0.05},
    "sphere": {"shape": "sphere", "radius": 0.016},
}


def job(shape, along, share=0.51, **tables):
    stripes = {"along": along, "spacing": SPACING, "crossing": True, "stiff_share": share}
    return api.Job.from_dict({"mesh": MESHES[shape], "stripes": stripes} | tables)


def patches(mesh, inside):
    """The area of each, in squares of the spacing."""
    labels = connected_labels(mesh.edges[inside[mesh.edges].all(axis=1)], len(inside))
    return np.bincount(labels, mesh.vertex_areas)[np.unique(labels[inside])] / SPACING**2


@pytest.mark.parametrize(
    ("shape", "along"),
    [("plate", "x"), ("plate", "radial"), ("tube", "z"), ("sphere", "z"), ("sphere", "smoothest")],
)
def test_a_net_is_one_piece_with_an_opening_to_each_square(shape, along):
    result = api.stripes(job(shape, along))
    mesh, stiff = Mesh(result.vertices, result.triangles), result.level_set > 0
    assert result.stiff_share == pytest.approx(0.51, abs=0.01)
    assert patches(mesh, stiff).max() > 0.97 * patches(mesh, stiff).sum()
    openings = np.sort(patches(mesh, ~stiff))
    assert openings[len(openings) * 2 // 3] == pytest.approx(0.49, rel=0.3)


@pytest.mark.parametrize("quarters", [1, -1, 2])
def test_the_families_swap_around_a_singular_point_with_no_seam(quarters):
    mesh = plate(0.08, 0.08, 64, 64)
    x, y, _ = (mesh.vertices - [0.0403, 0.0402, 0]).T
    angle = quarters / 4 * np.arctan2(y, x)
    angle += np.pi / 2 * np.random.default_rng(0).integers(4, size=len(x))
    along = np.transpose([np.cos(angle), np.sin(angle), 0 * x])
    level_set = Families(mesh, along, 2, SPACING).net().level_set(0.3, SPACING)
    slopes = np.abs(np.diff(level_set[mesh.edges])[:, 0]) / mesh.edge_lengths * SPACING / 4
    assert np.mean(slopes > 1.5) < 0.01
    assert patches(mesh, level_set < 0).max() < 1.5


def test_either_family_may_be_named():
    one, other = (api.stripes(job("plate", along)).level_set for along in ([2, 1, 0], [-1, 2, 0]))
    assert np.mean((one > 0) != (other > 0)) < 0.01


def pulled(**shell):
    ends = {"root": {"box": [[0, -1, -1], [0, 1, 1]]}, "tip": {"box": [[0.05, -1, -1], [1, 1, 1]]}}
    flat = {"kind": "hinge", "region": "all", "axes": "z"}
    return job(
        "plate",
        "x",
        0.36,
        shell={"thickness": 1e-3, "soft": {"young": 1e6, "poisson": 0}} | shell,
        regions=ends,
        pins=[{"region": "root"}, flat, {"region": "tip", "move": [1e-5, 0, 0]}],
        simulation={"steps": 1, "buckling": False},
    )


def test_pulled_along_its_bands_a_net_lies_between_the_two_bounds():
    """Bands along the pull take a fifth of the width. At most, the crossings are rigid."""
    energy = api.simulate(pulled(stiff={"young": 3e9, "poisson": 0})).energy[0]
    bars = 0.5 * 3e9 * 0.2 * 0.04 * 1e-3 / 0.05 * 1e-5**2
    assert bars < energy < bars / (1 - 0.2 * 0.8)


@pytest.mark.parametrize("shell", [{}, {"construction": "overlay", "height": 1e-3}])
def test_a_net_is_exported_with_its_share_and_no_complaint(shell, tmp_path):
    exported = api.export(pulled(stiff="PLA", soft="TPU 95A", **shell), tmp_path, "stl")
    solid = trimesh.load(next(tmp_path.glob("*stiff*.stl")))
    assert solid.is_watertight and solid.body_count == 1
    assert solid.volume == pytest.approx(0.36 * 50 * 40, rel=0.05)
    assert not [each for each in exported.warnings if "island" in each or "loose" in each]
