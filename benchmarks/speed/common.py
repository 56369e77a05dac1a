"""What the benchmarks share."""

import json
import os
import signal
import sys
import tempfile
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from subprocess import PIPE, STDOUT, Popen
from time import perf_counter

import numpy as np

# As after `pip install .`, which brings no Blender to write a result.blend.
COMMAND = """
from diffstripes.core.cli.main import main
assert main() in (0, 130)
# Unlike getrusage, this leaves out the memory of the process that started this one.
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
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


def command(*arguments, code=None, threads=None, until=None):
    """A whole process of `diffstripes`, with the package in the folder `code`, or else ours.

    It gets Ctrl-C at the first line of progress that `until` accepts.
    """
    settings = os.environ | ({"PYTHONPATH": str(code)} if code else {})
    if threads:
        settings |= dict.fromkeys(("DIFFSTRIPES_THREADS", "OPENBLAS_NUM_THREADS"), str(threads))
    with tempfile.TemporaryDirectory() as out:
        call = [sys.executable, "-P", "-c", COMMAND, *arguments, "--out", out]
        began, used, lines = perf_counter(), sum(os.times()[2:4]), []
        with Popen(call, env=settings, stdout=PIPE, stderr=STDOUT, text=True) as process:
            for line in process.stdout:
                lines.append(line)
                if until and until(line):
                    process.send_signal(signal.SIGINT)
                    until = None
        seconds, used = perf_counter() - began, sum(os.times()[2:4]) - used
        if process.returncode:
            raise RuntimeError("".join(lines))
        report = json.loads(Path(out, "report.json").read_text("utf-8"))
        arrays = dict(np.load(Path(out, "result.npz")))
    return Run(seconds, used, int(lines[-1]) / 2**20, report, arrays)
