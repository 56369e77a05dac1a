"""Whole processes, from the interpreter's start: against CalculiX, and at ten times the size."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from diffstripes.core import api
from diffstripes.core.job.settings import Simulation
from features.blocks import PLATE, job_of
from releases import LATEST, released
from verification import calculix

from .common import Line, command, timed

LENGTH, WIDTH, THICKNESS, LOAD = 0.06, 0.02, 6e-4, -0.013


def strip(cells):
    ends = {"root": 0, "tip": LENGTH}
    document = {
        "mesh": {"shape": "plate", "width": LENGTH, "height": WIDTH, "cells": [3 * cells, cells]},
        "shell": {"thickness": THICKNESS, "soft": calculix.SOFT, "stiff": calculix.STIFF},
        "stripes": {"along": [0.3, 1, 0], "spacing": 0.03, "shift": 0.3},
        "regions": {name: {"box": [[x, -1, -1], [x, 1, 1]]} for name, x in ends.items()},
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, 0, LOAD]}],
        "simulation": {"steps": 1, "buckling": False},
    }
    return api.Job.from_dict(document)


def _simulated(job, threads=None, code=None):
    with tempfile.TemporaryDirectory() as folder:
        api.save_job(job, Path(folder, "job.toml"))
        return command("simulate", Path(folder, "job.toml"), threads=threads, code=code)


def _quickest(count, job):
    return min((_simulated(job) for _ in range(count)), key=lambda run: run.seconds)


def against_calculix():
    for cells, size in ((12, "3,500"), (22, "10,000")):
        run = _quickest(3, replace(strip(cells), simulation=Simulation()))
        tip = np.flatnonzero(run.arrays["vertices"][:, 0] == LENGTH)
        (deck,) = calculix.decks(strip(cells))
        their_seconds, moved = timed(lambda deck=deck: calculix.run(deck, threads=2))
        ours, theirs = (
            calculix.mean_along(each[tip]) for each in (run.arrays["displacement"][0], moved)
        )
        apart = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
        if apart > 0.03:
            raise RuntimeError(f"The two answers differ by {apart:.1%}.")
        note = f"bent by {-ours[2] / LENGTH:.0%}; tips {apart:.1%} apart"
        work = f"A bent strip, about {size} unknowns"
        yield Line(work, run.seconds, their_seconds, 15, faster=True, note=note)


def scaling():
    small, large = _quickest(3, strip(31)), _simulated(strip(103))
    note = f"{small.report['dofs']:,} to {large.report['dofs']:,} unknowns"
    yield Line("Ten times the unknowns: time", large.seconds, small.seconds, 13, note=note)
    sizes = large.gigabytes, small.gigabytes
    yield Line("Ten times the unknowns: memory", *sizes, 12, unit="GB", note="peak")
    yield Line("Memory at 200,000 unknowns", large.gigabytes, 1, 1, unit="GB", note="peak")


def _in_turns(count, *works):
    return np.min([[work().seconds for work in works] for _ in range(count)], axis=0)


def two_cores():
    document = strip(31).to_dict()
    pulls = ([0, 0, LOAD], [0, 0, -LOAD], [0, 20 * LOAD, LOAD], [LOAD, 0, LOAD])
    loads = [document["loads"][0] | {"vector": v, "case": str(n)} for n, v in enumerate(pulls)]
    several = api.Job.from_dict(document | {"loads": loads})
    for name, job in (("50,000 unknowns", strip(51)), ("four load cases", several)):
        times = _in_turns(3, *(partial(_simulated, job, threads) for threads in (2, 1)))
        yield Line(f"Two cores over one: {name}", *times, 1.6, faster=True)
    runs = (partial(command, "optimize", "variable-stiffness", threads=each) for each in (2, 1))
    times, note = _in_turns(1, *runs), "`optimize variable-stiffness`"
    yield Line(
        "Two cores over one: a tolerance's three designs", *times, 1.6, faster=True, note=note
    )


def against_release():
    """With the defaults of `simulate`, which include buckling."""
    linear = strip(51).to_dict()
    linear["loads"][0]["vector"] = [LOAD / 500, 0, LOAD / 1000]
    jobs = {
        "A linear part of 50,000 unknowns, with buckling": (api.Job.from_dict(linear), 3),
        "The bent strip, against the release": (strip(12), 1),
    }
    with released(LATEST) as release:
        for work, (job, target) in jobs.items():
            job = replace(job, simulation=Simulation())
            times = _in_turns(3, *(partial(_simulated, job, code=c) for c in (None, release)))
            yield Line(work, *times, target, faster=True)


def plain_parts():
    """What settling the stress and checking the solid cost a part that needs neither."""
    bare = job_of(PLATE, spacing="6 mm", poisson=0.35)
    surface = strip(20).to_dict()
    surface["loads"][0]["vector"] = [0, 0, LOAD / 100]
    jobs = {
        "a solid": replace(bare, simulation=Simulation()),
        "a solid, in one step and without buckling": bare,
        "a striped sheet": replace(api.Job.from_dict(surface), simulation=Simulation()),
    }
    with released(LATEST) as release:
        for name, job in jobs.items():
            turns = [[_simulated(job, code=c).seconds for c in (None, release)] for _ in range(5)]
            yield Line(f"Simulating a plain part: {name}", *np.min(turns, axis=0), 1.3)


BENCHMARKS = [plain_parts, against_release, against_calculix, scaling, two_cores]
