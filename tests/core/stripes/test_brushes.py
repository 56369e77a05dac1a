"""Brushes and guides, against fields that are known."""

import numpy as np
import pytest
from diffstripes.core.errors import InputError
from diffstripes.core.numerics.arrays import dot, norm, unit
from diffstripes.core.stripes import brushes, guides
from diffstripes.core.stripes.canvas import Canvas
from diffstripes.core.stripes.layout import Layout
from diffstripes.core.stripes.mirror import Mirror
from diffstripes.core.stripes.phases import StripeField
from diffstripes.core.surface.closest import ray_hit
from diffstripes.core.surface.mesh import Mesh
from diffstripes.core.surface.shapes import primitives
from diffstripes.core.surface.tangents import turn

PLATE = primitives.plate(1, 1, 30, 30)
X, Y, Z = np.eye(3)
ALONG_X = np.tile(X, (len(PLATE.vertices), 1))


def test_a_brush_reaches_neither_the_far_side_nor_a_layer_behind():
    ball = primitives.sphere(1.0, 6)
    lens = Mesh(ball.vertices * [1, 1, 0.05], ball.triangles)
    weights = brushes.falloff(lens, lens.face_normals[:, 2].argmax(), 0.05 * Z, 3.0, -Z)
    height = lens.vertices[:, 2]
    assert weights[height > 0.01].all() and not weights[height < -1e-9].any()

    count = len(PLATE.vertices)
    stack = Mesh(
        np.vstack([PLATE.vertices, PLATE.vertices - 0.01 * Z]),
        np.vstack([PLATE.triangles, PLATE.triangles + count]),
    )
    weights = brushes.falloff(stack, 0, np.zeros(3), 0.31, -Z)
    assert not weights[count:].any()
    np.testing.assert_array_equal(weights[:count] > 0, norm(PLATE.vertices) < 0.31)


def test_combing_across_a_noisy_field_turns_it_all_one_way():
    rng, half = np.random.default_rng(0), np.full(len(ALONG_X), 0.5)
    along = turn(
        PLATE, ALONG_X, rng.normal(0, 0.01, len(half)) + np.pi * rng.integers(2, size=len(half))
    )
    turns = brushes.comb(PLATE, along, half, Y)
    assert np.ptp(turns) < 0.05 and abs(turns.mean()) == pytest.approx(np.pi / 4, abs=0.01)
    stroke = unit(np.array([1.0, 2, 0]))
    combed = turn(PLATE, along, brushes.comb(PLATE, along, 2 * half, stroke))
    np.testing.assert_allclose(np.abs(combed @ stroke), 1)


def test_smoothing_removes_noise_under_the_brush_only():
    along = turn(PLATE, ALONG_X, np.random.default_rng(0).normal(0, 0.3, len(ALONG_X)))
    x = PLATE.vertices[:, 0]
    turns = brushes.smooth(PLATE, along, 1.0 * (x < 0.5))
    assert turn(PLATE, along, turns)[x < 0.4, 1].std() < 0.07 and not turns[x >= 0.5].any()


def canvas_with(planes):
    mirror = Mirror(PLATE, planes)
    phases = StripeField(mirror.half, ALONG_X[mirror.kept], 0.25).start(1.0)
    return Canvas(Layout(PLATE, mirror, np.zeros(len(ALONG_X))), phases, 0.5)


def test_the_stripes_follow_the_canvas():
    canvas = canvas_with({})
    canvas.turn(np.full(len(ALONG_X), np.pi / 2))
    wave = np.exp(1j * canvas.pattern().phase + 2j * np.pi * PLATE.vertices[:, 0] / 0.25)
    assert abs(wave.mean()) == pytest.approx(1) and np.allclose(np.abs(canvas.along), Y)


@pytest.mark.parametrize("side", [1, -1])
def test_a_mirrored_canvas_takes_paint_on_either_side(side):
    canvas, x = canvas_with({0: 0.5}), side * (PLATE.vertices[:, 0] - 0.5)
    canvas.turn(0.3 * (x > 0.21))
    slopes = canvas.along[:, 1] / canvas.along[:, 0]
    np.testing.assert_allclose(slopes, np.tan(0.3) * np.sign(x) * (np.abs(x) > 0.21), atol=1e-9)


def test_between_two_guides_the_field_turns_evenly():
    tilted = np.array([np.sin(1.0), np.cos(1.0), 0])
    ticks = np.array([[1, y, 0.2] for y in np.linspace(0, 1, 31)])
    segments = np.vstack([[[-Y, 2 * Y]], ticks[:, None] + 1e-4 * np.array([-tilted, tilted])])
    along = guides.through_guides(PLATE, segments)
    x = PLATE.vertices[:, 0]
    # The doubled angle's unit vector is harmonic, and so linear in x.
    wanted = np.angle(1 - x + x * np.exp(2j)) / 2
    np.testing.assert_allclose(np.arccos(np.abs(along[:, 1]).clip(0, 1)), wanted, atol=1e-3)
    with pytest.raises(InputError, match="straight through"):
        guides.through_guides(PLATE, np.array([[-Z, Z]]))


def test_level_lines_of_the_radius_are_circles():
    radius = norm(PLATE.vertices + X)
    along = guides.along_coordinate(PLATE, PLATE, radius[PLATE.triangles])
    assert np.abs(dot(along, unit(PLATE.vertices + X))).max() < 0.02


def test_a_tube_bends_least_along_its_axis_and_a_plate_nowhere():
    along = guides.along_curvature(primitives.tube(1, 3, 24, 12), 0.5)
    np.testing.assert_allclose(np.abs(along[:, 2]), 1, atol=1e-6)
    with pytest.raises(InputError, match="flat"):
        guides.along_curvature(PLATE, 0.1)


def test_a_ray_meets_a_ball_on_its_near_side_or_from_within_or_not_at_all():
    ball, way = primitives.sphere(1.0, 24), unit(np.array([1.0, 2, -2]))
    aside = 0.6 * unit(np.cross(way, Z))
    for start, depth in ((-5, -0.8), (0, 0.8)):
        face, weights = ray_hit(ball, aside + start * way, way)
        point = weights @ ball.vertices[ball.triangles[face]]
        assert point == pytest.approx(aside + depth * way, abs=3e-3)
    assert ray_hit(ball, aside + 2 * way, way) is None
    assert ray_hit(ball, 2 * aside - 5 * way, way) is None
