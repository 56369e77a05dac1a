"""The one simulation or optimisation that may be under way."""

from contextlib import ExitStack

from bpy.types import Object

from ..core.cli.worker import Message
from ..core.job.result import Result
from . import designs, mesh_data, saved_data
from .results import Snapshot, show_result
from .worker_process import WorkerProcess


class Run:
    """Shows each result of a worker on its object, which the user is free to change meanwhile."""

    def __init__(self, command: str, obj: Object, snapshot: Snapshot) -> None:
        self.command = command
        self.object_id: int = obj.session_uid
        self.snapshot = snapshot
        self.result: Result | None = None
        self.shown: Result | None = None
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
            show_result(obj, self.result, self.snapshot)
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
        if self.result is None or self.command == "simulate":
            return 0.0, "Simulating…"
        done, most = self.result.iterations, self.snapshot.job.optimizer.iterations
        return done / max(most, 1), f"Step {done} of {most}"

    def _take(self, messages: list[Message]) -> None:
        for message in messages:
            if isinstance(message, Result):
                self.result = message
            else:
                self.error = self.error or str(message)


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
