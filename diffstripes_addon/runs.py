"""The one simulation or optimisation that may be under way."""

import time
from contextlib import ExitStack

import numpy as np
from bpy.types import Object

from ..core.cli.worker import Message
from ..core.errors import InputError
from ..core.job.result import Result
from . import designs, mesh_data, saved_data
from .results import Snapshot, show_result
from .worker_process import WorkerProcess

_MOST_KEPT_STEPS = 20


class Run:
    """Shows each result of a worker on its object, which the user is free to change meanwhile."""

    def __init__(self, command: str, obj: Object, snapshot: Snapshot) -> None:
        self.command = command
        self.object_id: int = obj.session_uid
        self.snapshot = snapshot
        self.result: Result | None = None
        self.shown: Result | None = None
        self.designs: list[Result] = []  # a choice of those so far, with the first and the last
        self.began = time.monotonic()
        self.place = np.zeros(0, int)  # the object's vertices that the error is about
        self.error = ""  # why the solver gave up
        self.abandoned = ""  # why the result has nowhere to go
        self.stopped = False
        self.waiting = False  # for the mesh to be writable
        self.worker = WorkerProcess(command, snapshot.job)
        self.cleanup = ExitStack()
        self.cleanup.callback(self.worker.close)

    def advance(self) -> bool:
        """Take in what the worker has sent. Returns whether the run goes on."""
        self._take(self.worker.poll())
        obj = designs.find_object(self.object_id)
        if obj is None or not obj.users_scene or not saved_data.is_design(obj):
            self.abandoned = "Stopped, because the design is gone"
            return False
        # The last result is written even if it was shown, since an undo may have taken it away.
        if self.result is not None and (self.result is not self.shown or self.worker.ended):
            self.waiting = obj.data.is_editmode or obj.mode == "SCULPT"
            if self.waiting:
                return True
            if mesh_data.geometry_digest(obj.data) != self.snapshot.geometry_digest:
                self.abandoned = "Stopped, because the mesh changed. Start again to solve it"
                return False
            earlier = self.designs[:-1] if self.worker.ended else []
            show_result(obj, self.result, self.snapshot, earlier)
            self.shown = self.result
        return not self.worker.ended

    def stop(self) -> None:
        """The next `advance` shows the best design so far, and ends the run."""
        if not self.worker.ended:
            self.stopped = True
            self._take(self.worker.stop())

    @property
    def progress(self) -> tuple[float, str]:
        """The share that is done, and a few words on it."""
        if self.waiting:
            return 1.0 if self.worker.ended else 0.0, "Return to Object Mode"
        if self.result is None or self.command != "optimize":
            doing = "Verifying" if self.command == "verify" else "Simulating"
            return 0.0, f"{doing}… {_duration(time.monotonic() - self.began)}"
        done, most = self.result.iterations, self.snapshot.job.optimizer.iterations
        left = f", {_duration(self.result.seconds / (done + 1) * (most - done))} left"
        return done / max(most, 1), f"Step {done}/{most}{left if done else ''}"

    def _take(self, messages: list[Message]) -> None:
        for message in messages:
            if isinstance(message, Result):
                self.result = message
                self._keep(message)
            elif not self.error:
                self.error = str(message)
                if isinstance(message, InputError):
                    self.place = np.flatnonzero(np.isin(self.snapshot.rows, message.vertices))

    def _keep(self, result: Result) -> None:
        steps = [len(each.objective) for each in self.designs]
        if len(result.objective) > max(steps, default=0):
            self.designs.append(result)
        if len(self.designs) > _MOST_KEPT_STEPS:  # thin out the later steps, which change least
            del self.designs[1 + np.argmin(np.divide(steps[2:], steps[:-2]))]


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"


_current: list[Run] = []


def current() -> Run | None:
    return _current[0] if _current else None


def start(command: str, obj: Object, snapshot: Snapshot) -> Run:
    _current.append(Run(command, obj, snapshot))
    return _current[0]


def close() -> None:
    """End the run at once, if there is one, leaving no process, file or timer."""
    if _current:
        _current.pop().cleanup.close()
