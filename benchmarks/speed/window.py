"""The longest time that Blender's window is blocked. It needs a Blender: see tools/test-blender."""

import os
import re
import subprocess
import sys
from pathlib import Path

from .common import Line

ROOT = Path(__file__).resolve().parents[2]


def blocked_window():
    settings = {"DIFFSTRIPES_SCENARIOS": "blocking", "PYTHON": sys.executable}
    settings["BLENDER"] = os.environ.get("BLENDER") or _run("install-blender").splitlines()[-1]
    said = _run("test-blender", "-k", "window", "-s", env=os.environ | settings)
    gaps = {name: float(gap) for name, gap in re.findall(r"blocked (\w+) \S+ (\S+)", said)}
    whole, bare, vertices = re.findall(r"written \S+ (\S+) (\S+) (\d+)", said)[0]
    print(*re.findall(r"(?:blocked|written) .*", said), sep="\n")
    worst = max(gaps, key=gaps.get)
    note = f"in {worst}; {int(vertices):,} vertices; the arrays alone take {bare} s"
    yield Line("The window's longest block", gaps[worst], float(whole), 3, note=note)


def _run(tool, *arguments, **options):
    return subprocess.check_output([ROOT / "tools" / tool, *arguments], text=True, **options)


BENCHMARKS = [blocked_window]
