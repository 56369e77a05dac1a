"""The shirt on its torso: against the distance grid of an earlier version, and on a scan."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from diffstripes.core import api
from releases import released

from .common import Line

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = """
import sys, time
from diffstripes.core import api
job = api.load_job(sys.argv[1])
began = time.process_time()
api.simulate(job)
print(time.process_time() - began)
"""


def _seconds(job, code):
    """Of the processor, with the package that lies in the folder `code`."""
    settings = os.environ | {"PYTHONPATH": str(code), "DIFFSTRIPES_THREADS": "1"}
    return float(subprocess.check_output([sys.executable, "-P", "-c", SCRIPT, job], env=settings))


def _scanned():
    """With a torso of 200,000 uneven triangles, and 0.02 mm of noise."""
    job, random = api.load_job("shirt"), np.random.default_rng(0)
    torso = job.loads[0].mesh
    edge = 0.01 * (len(torso.build(0.01).triangles) / 200_000) ** 0.5
    mesh, document = torso.build(edge), job.to_dict()
    shift = random.uniform(-0.2, 0.2, mesh.vertices.shape) * edge
    rise = random.normal(0, 2e-5, len(shift)) - (shift * mesh.normals).sum(axis=1)
    points = mesh.vertices + shift + rise[:, None] * mesh.normals
    document["loads"][0]["mesh"] = {"vertices": points, "triangles": mesh.triangles}
    return api.Job.from_dict(document), len(mesh.triangles)


def contact():
    with released() as folder:
        (scan, count), path = _scanned(), Path(folder, "scan.toml")
        api.save_job(scan, path)
        runs = ("shirt", folder), ("shirt", ROOT.parent), (path, ROOT.parent)
        before, plain, scanned = (_seconds(*run) for run in runs)
    yield Line("The shirt", plain, before, 1, note="against the distance grid")
    yield Line("The shirt on a scan", scanned, plain, 2, note=f"{count:,} triangles")


BENCHMARKS = [contact]
