"""Measure speed and memory, each as a ratio in one run, and write them into the manual.

python benchmarks/run.py [NAME...]

It fails if any line misses its target.
"""

import sys

from speed import BENCHMARKS
from speed.common import PAGE
from tables import put_row

if __name__ == "__main__":  # other processes import this file
    chosen = [each for each in BENCHMARKS if each.__name__ in sys.argv or len(sys.argv) == 1]
    misses = []
    for line in (line for benchmark in chosen for line in benchmark()):
        put_row(PAGE, *line.cells)
        misses += [line.work] * (not line.holds)
    sys.exit("\n".join(["Missed:", *misses]) if misses else 0)
