"""One long load step counts only where the path is plainly smooth."""

from dataclasses import replace

import numpy as np
import pytest
from diffstripes.core import api
from diffstripes.core.shell.solve.equilibrium import follow_load
from diffstripes.core.shell.solve.newton import is_one_arc
from diffstripes.core.shell.solve.system import System
from diffstripes.core.study import simulate
from diffstripes.core.study.model import Model

STOPS = np.linspace(0, 1, 21)[1:].tolist()


def pushed(cantilever, force):
    load = cantilever["loads"][0] | {"vector": force}
    model = Model(api.Job.from_dict(cantilever | {"loads": [load]}))
    return System(model.body(model.pattern), model.cases[0].case)


def test_a_bent_strip_gets_in_one_step_where_twenty_lead(cantilever):
    at_once, slowly = (
        list(follow_load(pushed(cantilever, [0, 0, -0.125]), stops))[-1] for stops in ([1], STOPS)
    )
    assert at_once.converged.iterations > 5 and at_once.system.factorisations < 12
    assert at_once.displacement == pytest.approx(slowly.displacement, abs=1e-9)


def test_a_column_that_has_buckled_on_the_way_is_no_smooth_arc(cantilever):
    system = pushed(cantilever, [-0.4, 0, -0.002])
    first, *_, end = follow_load(system, STOPS)
    assert end.displacement[:, 2].min() < -0.01
    leap = replace(end.converged, opening=first.displacement / first.fraction)
    assert not is_one_arc(system, system.at_rest(), 0.0, leap)


def test_a_straight_path_has_the_curve_of_its_steps(cantilever, monkeypatch):
    load = cantilever["loads"][0] | {"vector": [0, 0, -4e-4]}
    job = api.Job.from_dict(cantilever | {"loads": [load], "simulation": {"buckling": False}})
    taken, find = [], simulate.straight_path
    monkeypatch.setattr(simulate, "straight_path", lambda *a: taken.append(find(*a)) or taken[-1])
    quick = api.simulate(job)
    monkeypatch.setattr(simulate, "straight_path", lambda *_: None)
    stepped = api.simulate(job)
    assert taken[0] is not None
    for name in ("curve_displacement", "curve_reactions"):
        ours, theirs = getattr(quick, name), getattr(stepped, name)
        assert np.abs(ours - theirs).max() < 2e-3 * np.abs(theirs).max()
