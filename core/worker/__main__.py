"""The worker itself: `python -m core.worker solve|design|serve FOLDER`.

A byte on its standard input sets it to work on what is in FOLDER.

- `solve` does one study, and answers with results, then possibly one error.
- `design` optimises one job after another, and answers each with the saved files alone.
- `serve` does one task after another.

It ends as soon as that input closes, which happens however its parent ends.
"""

import json
import os
import shutil
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError, SolveError
from ..job.job import FORMAT, Job
from ..job.job_file import load_job
from ..study.result import Result
from ..study.result_files import save_result
from .exit_status import exit_unable_to_write
from .keeper import Keeper
from .messages import INPUTS, JOB_FILE, RECORD_FILE, TASK_FILE, Files, Message, read_files, send
from .packing import pack, unpack

MOST_IDLE = 60.0  # seconds, after which nobody is left to end a `design`
_busy = threading.Lock()  # while the folder is written to, and so must not be removed
_asked = threading.Semaphore(0)
_keepers: list[Keeper] = []


def main(command: str, folder: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C in a shared terminal is for the parent
    _end_with_parent(folder)
    messages = {"solve": _solve, "design": _design, "serve": _serve}[command](folder)
    for number, message in enumerate(messages):
        with _writing():
            for keeper in _keepers if isinstance(message, Result) else ():
                keeper.take(message)  # type: ignore[arg-type]
            send(folder, number, message)
    with _busy:
        _save_kept()
        os._exit(0)  # the parent waits for this, and unloading the libraries is slow


def _serve(folder: Path) -> Iterator[Message]:
    while _asked.acquire():
        function, *arguments = unpack((folder / TASK_FILE).read_bytes())
        try:
            yield {TASK_FILE: pack(function(*arguments))}
        except (InputError, SolveError) as error:
            yield error


def _design(folder: Path) -> Iterator[Message]:
    from ..study.optimize import steps_of

    while _asked.acquire(timeout=MOST_IDLE):
        answer: Message
        try:
            job = load_job(folder / INPUTS / JOB_FILE)
            (best,) = deque(steps_of(job, None, compare=False), maxlen=1)
            answer = _saved(job, best, folder / INPUTS / "out")
        except (InputError, SolveError) as error:
            answer = error
        with _writing():
            shutil.rmtree(folder / INPUTS)
        yield answer
    _leave(folder)


def _save_kept() -> None:
    for keeper in _keepers:
        keeper.save()


def _solve(folder: Path) -> Iterator[Message]:
    from ..study.live.first_look import first_look
    from ..study.optimize import steps_of
    from ..study.simulate import simulate
    from ..study.verify import verify

    _asked.acquire()
    command, keep = json.loads((folder / TASK_FILE).read_bytes())
    try:
        job = load_job(folder / INPUTS / JOB_FILE)
        if command == "live" and (first := first_look(job)):
            yield first
        if command == "optimize":
            _keepers.extend([Keeper(job, Path(keep))] if keep else [])
            yield from steps_of(job, None, compare=True, close=job.freedom < 1, drafts="live")
        else:
            yield (verify if command == "verify" else simulate)(job)
    except (InputError, SolveError) as error:
        if isinstance(error, SolveError) and isinstance(error.result, Result):
            yield error.result
        yield error


def _saved(job: Job, result: Result, out: Path) -> Files:
    from ..report.result_picture import save_picture
    from ..study.verdict.failure import least_factor, travels_too_far, wanted_factor

    figures = ("stiff_share", "iterations", "seconds", "warnings", "mass")
    record = {
        "format": FORMAT,
        "goals": _comparable_goals(job, result),
        "start_goals": _comparable_goals(job, result.start or result),
        "safe": not (least_factor(result) < wanted_factor(job) or travels_too_far(job, result)),
        **{key: getattr(result, key) for key in figures},
    }
    with _writing():
        save_result(job, result, out)
        save_picture(job.stripes, result, out / "report.png")
        return read_files(out) | {RECORD_FILE: (json.dumps(record, indent=2) + "\n").encode()}


def _comparable_goals(job: Job, result: Result) -> list[float]:
    """A tile may take its target from its own start, so its miss counts relative to that target."""
    return [
        value / float((result.target_modulus**2).mean()) if name.endswith("] modulus") else value
        for name, value in zip(job.goal_terms, result.goals.tolist(), strict=True)
    ]


@contextmanager
def _writing() -> Iterator[None]:
    with _busy:
        try:
            yield
        except OSError as error:
            exit_unable_to_write(error)


def _end_with_parent(folder: Path) -> None:
    # Windows cannot load a library while a thread waits on descriptor 0, so wait on a copy.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        while os.read(lifeline, 1):
            _asked.release()
        _leave(folder)

    threading.Thread(target=wait, daemon=True).start()


def _leave(folder: Path) -> None:
    with _busy:
        _save_kept()
        os.closerange(1, 3)  # the log, which Windows would not delete while it is open
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
