"""Where runs take place: in processes on this computer, or on a Dask cluster."""

import os
import time
from contextlib import suppress
from typing import Protocol

from ..errors import InputError, SolveError
from ..version import VERSION
from .process import Files, RunProcess

_POLL = 0.1  # seconds


class Run(Protocol):
    def done(self) -> bool: ...
    def result(self) -> Files: ...
    def cancel(self) -> None: ...


class LocalPool:
    """Starts no thread, which Blender would not allow."""

    def __init__(self, processes: int | None) -> None:
        if processes is not None and processes < 1:
            raise InputError(f"processes: expected 1 or more, but found {processes}.")
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
        self.capacity = processes or usable or os.cpu_count() or 1

    def submit(self, inputs: Files) -> Run:
        return RunProcess(inputs, one_thread=self.capacity > 1)

    def close(self) -> None:
        """Nothing outlives the runs."""


class ClusterPool:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                'scheduler: a cluster needs Dask. Install DiffStripes by pip install ".[cluster]", '
                "or leave out the scheduler to run on this computer."
            ) from None
        try:
            self._client = Client(address, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(
                f'scheduler: no Dask scheduler answers at "{address}" ({error}). '
                "Give the address that it printed when it started, such as tcp://HOST:8786."
            ) from None

    @property
    def capacity(self) -> int:
        """Enough to keep every worker busy, without holding all the inputs in memory."""
        if self._client.status == "running":
            with suppress(OSError):
                return 2 * sum(self._client.nthreads().values()) + 1
        raise SolveError("The scheduler is gone. Start it again, and repeat the sweep to continue.")

    def submit(self, inputs: Files) -> Run:
        return self._client.submit(run_on_worker, inputs, VERSION, pure=False)

    def close(self) -> None:
        self._client.close()


def run_on_worker(inputs: Files, version: str) -> Files:
    """A cluster's task. A crash of the solver does not take the worker with it."""
    from distributed import get_worker

    if version != VERSION:
        raise SolveError(f"A worker has DiffStripes {VERSION}, not {version}. Install the same.")
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    run = RunProcess(inputs)
    try:
        while not run.done():
            # Dask only marks a running task that nobody waits for, and would let it run on.
            if task.state == "cancelled":
                raise SolveError("The sweep was stopped.")
            time.sleep(_POLL)
        return run.result()
    finally:
        run.cancel()
