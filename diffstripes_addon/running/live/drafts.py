"""Live design's two parts: a quick draft after each edit, and the full run once the hand rests."""

from bpy.types import Object

from ....core.study.live.redesign import LastSheet, redraft
from ....core.study.result import Result
from ....core.worker.messages import TASK_FILE
from ....core.worker.packing import pack, unpack
from ....core.worker.process import Worker
from ...results.snapshot import Snapshot
from ..simulate_optimize import Solve


class Drafter:
    """One draft at a time. A draft takes less than starting a worker, so none is cut short."""

    def __init__(self) -> None:
        self.last: LastSheet | None = None
        self.busy = False
        self.wanted = False  # whether the draft that is under way is still to be shown
        self._worker: Worker | None = None

    def begin(self, snapshot: Snapshot) -> None:
        if self._worker is None or self._worker.done():
            self.close()
            self._worker = Worker("serve")
        self._worker.ask(pack([redraft, snapshot.job, self.last]))
        self.busy = self.wanted = True

    def take(self) -> Result | None:
        """The draft, once it has come. An error that came in its place is raised."""
        for message in self._worker.poll()[:1] if self._worker and self.busy else ():
            self.busy = False
            if isinstance(message, Exception) and self.wanted:
                raise message
            if isinstance(message, dict) and self.wanted and (found := unpack(message[TASK_FILE])):
                draft, self.last = found
                return draft
        return None

    def close(self) -> None:
        worker, self._worker, self.busy = self._worker, None, False
        if worker:
            worker.close()


class Redesign(Solve):
    """An optimisation whose beginning is not shown, since the draft is further on."""

    def __init__(self, obj: Object, snapshot: Snapshot) -> None:
        super().__init__("optimize", obj, snapshot)

    def _take_in(self) -> bool:
        news, result = super()._take_in(), self.result
        late = result is not None and result.stage in ("trim", "polish", "size")
        return news and (late or self.ended)
