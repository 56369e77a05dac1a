"""Progress on standard error, so that no command is silent for long."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from .. import activity
from ..study.result import Result
from ..study.verdict.history import gain_words

FIRST_SIGN, LATER_SIGNS = 2.0, 5.0  # seconds of silence
_due = [0.0]


@contextmanager
def signs_of_life() -> Iterator[None]:
    """Say that the work goes on, whenever nothing else has been said for a while."""
    began, ended = monotonic(), threading.Event()
    _due[0] = began + FIRST_SIGN

    def watch() -> None:
        while not ended.wait(max(_due[0] - monotonic(), 0)):
            if monotonic() >= _due[0]:
                _say(f"Working for {monotonic() - began:.0f} s: {activity.now()}".rstrip(": "))

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def _say(line: str) -> None:
    _due[0] = monotonic() + LATER_SIGNS
    sys.stderr.write(line + "\n")  # in one piece, as another thread may be writing too


def step_lines(most: int) -> Callable[[Result], None]:
    """A function to call with the best design after each step."""
    said = [""]

    def show(best: Result) -> None:
        line = f"step {best.iterations}/{most}: {gain_words(best)}".rstrip(": ")
        if line != said[0]:  # a draft may bring no news
            _say(line)
        said[0] = line

    return show
