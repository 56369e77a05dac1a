"""An optimisation's progress on standard error: a bar in a terminal, otherwise a line a step."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from ..study.result import Result


def gain(result: Result) -> str:
    best = result.worth_keeping
    first, last, about = best.objective[0], best.objective[-1], "about " * (not best.dofs)
    return f"objective {about}{last:.4g}" + (f" ({last / first:.3g} of its start)" if first else "")


@contextmanager
def progress(done: int, total: int) -> Iterator[Callable[[Result], None]]:
    """Give a function to call with the best design after each step."""
    if not (sys.stderr.isatty() and find_spec("tqdm")):
        said = [""]

        def say(best: Result) -> None:
            line = f"step {best.iterations}/{total}: {gain(best)}"
            if line != said[0]:  # a draft may bring no news
                print(line, file=sys.stderr)
            said[0] = line

        yield say
        return

    from tqdm import tqdm

    with tqdm(initial=done, total=total, unit="step", dynamic_ncols=True) as bar:

        def show(best: Result) -> None:
            bar.update(best.iterations - bar.n)
            bar.set_postfix_str(gain(best))

        yield show
