"""What the benchmarks share."""

import json
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import KW_ONLY, dataclass
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from subprocess import PIPE, STDOUT, run
from time import perf_counter

import numpy as np
from releases import LATEST, released

ROOT = Path(__file__).resolve().parents[2]
PAGE, KEPT = ROOT / "docs/how-it-works/performance.md", ROOT / "out/bench"

# As after `pip install .`, which brings no Blender to write a result.blend.
COMMAND = """
from diffstripes.core.cli.main import main
assert main() == 0
# With the processes that factorise for it. getrusage would count the one that started this.
from contextlib import suppress
from glob import glob
own = ["self"]
for each in glob("/proc/self/task/*/children"):
    with suppress(OSError):  # its thread has just ended
        own += open(each).read().split()
texts = (open(f"/proc/{each}/status").read() for each in own)
print(sum(int(each.split("VmHWM:")[1].split()[0]) for each in texts if "VmHWM:" in each))
"""


@dataclass
class Line:
    work: str
    ours: float
    theirs: float
    target: float
    _: KW_ONLY
    faster: bool = False  # whether the target is a least speed-up, and not a greatest cost
    unit: str = "s"
    note: str = ""

    @property
    def ratio(self):
        return self.theirs / self.ours if self.faster else self.ours / self.theirs

    @property
    def holds(self):
        return self.ratio >= self.target if self.faster else self.ratio <= self.target

    @property
    def cells(self):
        word, bound = (" faster", "at least") if self.faster else ("", "at most")
        missed = "" if self.holds else " (missed)"
        ratio = f"{self.ratio:.{1 + (self.target < 2)}f}×{word}{missed}"
        measured = (f"{value:.3g} {self.unit}" for value in (self.ours, self.theirs))
        return self.work, *measured, ratio, f"{bound} {self.target:g}", self.note


def timed(work):
    began = perf_counter()
    result = work()
    return perf_counter() - began, result


def medians(repeats, *works):
    """Taken in turns, so that a change in the machine's speed touches all alike."""
    return np.median([[timed(work)[0] for work in works] for _ in range(repeats)], axis=0)


@dataclass
class Run:
    seconds: float
    processor: float
    gigabytes: float
    report: dict
    arrays: dict

    @property
    def ratio(self):
        return self.report["objective"][-1] / self.report["objective"][0]


def command(*arguments, code=None, threads=None, out=None):
    """A whole process of `diffstripes`, with the package in the folder `code`, or else ours."""
    settings = os.environ | ({"PYTHONPATH": str(code)} if code else {})
    settings.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled once
    if threads:
        settings |= dict.fromkeys(("DIFFSTRIPES_THREADS", "OPENBLAS_NUM_THREADS"), str(threads))
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(out or scratch)
        call = [sys.executable, "-P", "-c", COMMAND, *arguments, "--out", out]
        began, used = perf_counter(), sum(os.times()[2:4])
        done = run(call, env=settings, stdout=PIPE, stderr=STDOUT, text=True, check=False)
        seconds, used = perf_counter() - began, sum(os.times()[2:4]) - used
        if done.returncode:
            raise RuntimeError(done.stdout)
        report = json.loads((out / "report.json").read_text("utf-8"))
        arrays = dict(np.load(out / "result.npz"))
    return Run(seconds, used, int(done.stdout.split()[-1]) / 2**20, report, arrays)


@cache
def released_preset(name):
    """`optimize` in the last release, whose results stay in `out/bench`."""
    with released(LATEST) as release:
        return command("optimize", name, code=release, out=KEPT / "release" / name)


def verified(jobs):
    """Several at a time, since nothing is timed here."""
    with ProcessPoolExecutor(2, get_context("spawn"), _on_one_thread) as pool:
        return list(pool.map(_verified, [job.to_dict() for job in jobs]))


def _on_one_thread():
    os.environ["DIFFSTRIPES_THREADS"] = "1"


def _verified(document):
    from diffstripes.core import api

    return api.verify(api.Job.from_dict(document))


def gains(what, times, least, median):
    """Two lines for whole commands, from our seconds and the release's for each name."""
    each = {name: theirs / ours for name, (ours, theirs) in times.items()}
    ours, slowest = np.median([pair[0] for pair in times.values()]), min(each, key=each.get)
    yield Line(f"{what}: the median", ours, ours * np.median([*each.values()]), median, faster=True)
    yield Line(f"{what}: the least gain", *times[slowest], least, faster=True, note=f"`{slowest}`")
