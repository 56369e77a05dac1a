"""The cantilever as openwork, beside the density method of pyMOTO."""

import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from designs.measured import cantilever, opened
from diffstripes.core import api

from .common import Line, command

HERE = Path(__file__).resolve().parent
PYTHON = HERE.parents[1] / ".venv-pymoto/bin/python"  # `make bench` installs it


def densities():
    job = api.Job.from_dict(opened(cantilever()))
    with tempfile.TemporaryDirectory() as folder:
        api.save_job(job, Path(folder, "job.toml"))
        ours = command("optimize", Path(folder, "job.toml"), threads=1)
    stripes = replace(job.stripes, bands=ours.arrays["level_set"])
    mesh = {key: ours.arrays[key] for key in ("vertices", "triangles")} | {"refine": 0}
    design = job.to_dict() | {"mesh": mesh, "stripes": stripes, "goals": []}
    energy = api.verify(api.Job.from_dict(design)).energy[0]

    material, used = job.shell.stiff, sum(os.times()[2:4])
    call = [
        PYTHON,
        "-PW",
        "ignore",
        HERE / "pymoto_cantilever.py",
        str(material.young),
        str(material.poisson),
    ]
    printed = subprocess.check_output(call, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    used, theirs = sum(os.times()[2:4]) - used, float(printed.split()[-1])
    note = "after `verify`; pyMOTO 2.0.1 on 160 × 80 cells, made black and white"
    yield Line(
        "The open cantilever: energy", 1e6 * energy, 1e6 * theirs, 1.03, unit="µJ", note=note
    )
    note = "processor time; pyMOTO's optimality criteria, with their defaults"
    yield Line("The open cantilever: time", ours.processor, used, 3, faster=True, note=note)


BENCHMARKS = [densities]
