"""What the benchmarks share."""

from dataclasses import dataclass
from time import perf_counter

import numpy as np


@dataclass
class Line:
    work: str
    ours: float
    theirs: float
    target: float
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
        ratio = f"{self.ratio:.1f}×{word}{'' if self.holds else ' (missed)'}"
        measured = (f"{value:.3g} {self.unit}" for value in (self.ours, self.theirs))
        return self.work, *measured, ratio, f"{bound} {self.target:g}", self.note


def timed(work):
    began = perf_counter()
    result = work()
    return perf_counter() - began, result


def medians(repeats, *works):
    """Taken in turns, so that a change in the machine's speed touches all alike."""
    return np.median([[timed(work)[0] for work in works] for _ in range(repeats)], axis=0)
