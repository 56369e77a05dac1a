"""Given movements follow their path, and a result checks its own balance."""

import numpy as np
import pytest
from diffstripes.core import api

PLAIN = {"young": 1e9, "poisson": 0.0}


def ribbon(pins, loads=(), steps=1):
    document = {
        "mesh": {"shape": "plate", "width": 0.1, "height": 0.005, "cells": [50, 2]},
        "shell": {"thickness": 3e-4, "soft": PLAIN, "stiff": PLAIN},
        "stripes": {"along": "x", "spacing": 0.02},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "foot": {"box": [[0, -1, -1], [0.004, 1, 1]]},
            "tip": {"box": [[0.1, -1, -1], [0.1, 1, 1]]},
        },
        "pins": pins,
        "loads": loads,
        "goals": [{"kind": "stiffen"}],
        "simulation": {"steps": steps, "buckling": False},
    }
    return api.Job.from_dict(document)


def twisted(degrees, steps=1):
    return ribbon(
        [{"region": "root"}, {"region": "tip", "rotate": [f"{degrees} deg", 0, 0]}], (), steps
    )


@pytest.mark.parametrize("run", [api.simulate, lambda job: api.optimize(job, 0)])
def test_a_turn_of_330_degrees_is_not_one_of_minus_30(run):
    assert run(twisted(330)).reactions[0, 1, 3] == pytest.approx(4.41e-3, rel=2e-3)


@pytest.mark.parametrize("degrees", [360, -720])
@pytest.mark.slow
def test_whole_turns_do_not_depend_on_the_steps(degrees):
    one, many = (api.simulate(twisted(degrees, steps)) for steps in (1, 40))
    assert one.reactions == pytest.approx(many.reactions, abs=1e-6)
    assert np.sign(degrees) * one.reactions[0, 1, 3] > 4.41e-3


def test_a_periodic_ribbon_rolls_into_a_ring():
    ring = {"kind": "periodic", "along": "x", "axes": "y", "rotate": [0, "350 deg", 0]}
    energy = 1e9 * 0.005 * 3e-4**3 / 12 * np.radians(350) ** 2 / (2 * 0.1)
    assert api.simulate(ribbon([ring])).energy[0] == pytest.approx(energy, rel=0.01)


def test_loads_that_fall_out_of_balance_as_the_part_moves_are_warned_of():
    """The pressure turns with the ribbon, and nothing holds that along x."""
    pressure = [{"kind": "pressure", "value": 5.0}]
    sliding, held = (
        api.simulate(ribbon([{"region": "foot", "axes": axes}], pressure)) for axes in ("yz", "xyz")
    )
    assert not held.warnings
    assert "do not balance" in sliding.warnings[0]
    assert "between (0, 0, 0) and (100, 5, 0) mm" in sliding.warnings[0]


def test_a_floating_tile_that_is_stretched_stays_where_it_was(cantilever):
    pins = [{"kind": "periodic", "along": "x", "move": [1e-4, 0, 0]}]
    stripes = {"along": "x", "spacing": 0.02}
    job = api.Job.from_dict(cantilever | {"pins": pins, "loads": [], "stripes": stripes})
    moved = api.simulate(job).displacement[0, :, 0]
    assert (moved.min(), moved.max()) == pytest.approx((-5e-5, 5e-5), rel=1e-3)


@pytest.mark.slow
@pytest.mark.full
def test_a_strip_that_is_held_flat_buckles_in_its_plane_as_eulers_column(cantilever):
    plain = {"young": 1e9, "poisson": 0}
    euler = np.pi**2 * 1e9 * 1e-3 * 0.002**3 / 12 / (4 * 0.04**2)
    cantilever["mesh"] |= {"height": "2 mm", "cells": [120, 8]}
    cantilever["shell"] |= {"soft": plain, "stiff": plain}
    cantilever["stripes"] = {"level_set": np.ones(121 * 9)}
    cantilever["pins"].append({"kind": "hinge", "region": "all", "axes": "z"})
    cantilever["loads"][0]["vector"] = [-1.2 * euler, 0, 0]
    result = api.simulate(api.Job.from_dict(cantilever | {"simulation": {"steps": 1}}))
    assert result.buckling_factor[0] == pytest.approx(1 / 1.2, rel=0.1)
    assert np.abs(result.displacement[0, :, 1]).max() > 0.01
