"""Measure speed and memory, each as a ratio in one run, and write them into the manual.

python benchmarks/run.py [NAME...]

It fails where a line is beyond its limit each time. Other work on the machine seldom strikes twice.
"""

import sys
from pathlib import Path

from speed import BENCHMARKS
from tables import put_row

PAGE = Path(__file__).resolve().parents[1] / "docs/how-it-works/performance.md"
ATTEMPTS = 3


def holds(benchmark):
    held = set()
    for _ in range(ATTEMPTS):
        lines = list(benchmark())
        for line in lines:
            if line.work not in held:
                put_row(PAGE, *line.cells)
        held |= {line.work for line in lines if line.holds}
        if len(held) == len(lines):
            return True
    return False


if __name__ == "__main__":  # Dask's workers import this file
    chosen = [each for each in BENCHMARKS if each.__name__ in sys.argv or len(sys.argv) == 1]
    failed = [each.__name__ for each in chosen if not holds(each)]
    sys.exit(f"Beyond their limits: {', '.join(failed)}" if failed else 0)
