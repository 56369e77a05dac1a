"""The tasks of one operator, done one after another by a worker that then waits for more."""

import time
from importlib import import_module
from typing import Any

import bpy
from bpy.types import Object

from ...core.worker.messages import TASK_FILE
from ...core.worker.process import Worker
from .. import following, offload
from ..blender import objects
from ..design import wording
from .active_run import Work, under_way
from .idle_worker import IdleWorker

_idle = IdleWorker("serve", seconds=60)
dismiss = _idle.dismiss
# All at once, on their first use, they would block the window for a second.
_unloaded = [
    *("numpy.random", "numpy.ma", "numpy.testing"),
    *("scipy", "scipy.sparse", "scipy.linalg", "scipy.spatial", "scipy.optimize"),
    *("scipy.interpolate", "shapely", "...core.numerics.cholesky", "...core.shell.solve.system"),
    *("...core.study.model", "...core.study.export.fabricate", "...core.study.export.write"),
]


class Errand(Work):
    def __init__(self, obj: Object | None, memory: offload.Memory) -> None:
        super().__init__(obj)
        self._memory, self._doing, self._key = memory, "Working", ""
        self._worker: Worker | None = None
        self.mode = ""  # in which the operator can go on
        self.cleanup.callback(self._release)

    @property
    def ended(self) -> bool:
        return self.stopped

    def wait_for(self, waiting: offload.Waiting) -> None:
        self.mode = bpy.context.mode
        if not waiting.task:
            return
        if self._worker is None:
            self._worker = _idle.take()
        self._doing, self._key = waiting.doing, waiting.key
        self._worker.ask(waiting.task)

    def advance(self) -> bool:
        """Returns whether the operator must still wait."""
        obj = objects.find_object(self.object_id)
        if self.object_id and (obj is None or not obj.users_scene):
            self.abandoned = "Stopped, because the design is gone."
        if self.stopped or self.abandoned:
            return False
        for message in self._worker.poll()[:1] if self._worker and self._key else ():
            answer = message[TASK_FILE] if isinstance(message, dict) else message
            assert isinstance(answer, bytes | Exception)
            self._memory.answers[self._key], self._key = answer, ""
        if self._key and self._memory.chores:
            self._memory.chores.pop()()
        elif self._key and _unloaded:
            import_module(_unloaded.pop(0), __package__)
        self.waiting = not self._key and bpy.context.mode not in (self.mode, "OBJECT")
        return bool(self._key) or self.waiting

    def _progress(self) -> tuple[float, str]:
        return 0.0, f"{self._doing}… {wording.duration(time.monotonic() - self.began)}"

    def _halt(self) -> None:
        self._release()

    def _release(self) -> None:
        worker, self._worker = self._worker, None
        if worker and (self._key or worker.done()):
            worker.close()
        elif worker:
            _idle.keep(worker)


@bpy.app.handlers.persistent
def before_undo(*_: Any) -> None:
    """What an errand's operator has done so far may be taken back."""
    following.give_up()
    for work in under_way:
        if isinstance(work, Errand):
            work.abandoned = "Stopped, because of the undo."
