"""Steps that aim at targets."""

import numpy as np
from diffstripes.core.design.polish.aim import aimed_step
from diffstripes.core.design.polish.misses import Misses
from gradient_jobs import assert_slope, noise

VALUES, SLOPES = np.array([0.3, -0.2]), noise(2, 30)
MISSES = Misses(VALUES, np.zeros(2, int), np.zeros(2, int))


def step(radius, excess=-1.0, by_excess=0 * SLOPES[0]):
    slopes = np.array([*SLOPES, 0 * SLOPES[0], by_excess])
    return aimed_step(MISSES, np.ones(1), slopes, excess, 100.0, radius)


def test_a_target_within_reach_is_met_by_the_shortest_step():
    np.testing.assert_allclose(step(1.0), np.linalg.lstsq(SLOPES, -VALUES, None)[0], atol=1e-4)


def test_a_short_step_goes_straight_downhill():
    downhill = -VALUES @ SLOPES
    np.testing.assert_allclose(step(1e-5) / 1e-5, downhill / np.linalg.norm(downhill), atol=1e-3)


def test_a_step_returns_to_the_budget():
    by_excess = noise(31)[1:]
    assert 0.05 + by_excess @ step(1.0, 0.05, by_excess) < 1e-5


def test_the_bound_over_printings_has_its_gradient():
    misses = Misses(noise(8), np.arange(8) % 2, np.arange(8) // 4)
    scales = np.array([0.7, 2.0])
    assert_slope(lambda change: misses.bound(scales, change)[0], misses.bound(scales)[1], 1e-6)
