"""The paper's nine presets: the whole `optimize` command, against the last release's."""

from dataclasses import replace

import numpy as np
from diffstripes.core import api
from tables import missed, put_row

from .common import KEPT, PAGE, command, gains, released_preset, verified

NAMES = "variable-stiffness isotropic orthotropic tetragonal gripper actuator insole shirt vase"


def _to_verify(name):
    """The start, our design and the release's."""
    start = api.load_job(name)
    start = replace(start, optimizer=replace(start.optimizer, tolerance=None))
    designs = (api.load_job(KEPT / whose / name / "design.toml") for whose in ("ours", "release"))
    quick = {"steps": 1, "buckling": name == "vase"}
    return [replace(job, simulation=replace(job.simulation, **quick)) for job in (start, *designs)]


def _ratio(name, start, design):
    """On the finer mesh. With a tolerance, it is that of the worst printing."""
    job = api.load_job(name)
    misprints = design.misprinted_goals.T if job.optimizer.tolerance else ()
    worst = np.column_stack([design.verified_goals[:, 1], *misprints]).max(axis=1)
    weights = list(job.goal_terms.values())
    return np.average(worst / start.verified_goals[:, 1], weights=weights)


def presets():
    times = {}
    for name in NAMES.split():
        ours = command("optimize", name, out=KEPT / "ours" / name)
        times[name] = ours.seconds, released_preset(name).seconds
        print(name, *times[name], flush=True)
    results = iter(verified([job for name in times for job in _to_verify(name)]))
    for name, (ours, theirs) in times.items():
        start = next(results)
        own, other = (_ratio(name, start, next(results)) for _ in range(2))
        seconds = f"{ours:.0f} s", f"{theirs:.0f} s", f"{theirs / ours:.1f}×"
        put_row(PAGE, f"`{name}`", *seconds, missed(f"{own:.3g}", own > other), f"{other:.3g}")
    yield from gains("The nine presets", times, 2, 4)


BENCHMARKS = [presets]
