"""Starting a worker, listening to it and ending it.

A new interpreter, not `multiprocessing`, which cannot import a Blender extension. Nothing is
forked or pickled, so it starts alike on every system, and no thread is needed.
"""

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from ..errors import SolveError
from ..job.job import Job
from ..job.job_file import save_job
from .exit_status import failure_to_write
from .messages import INPUTS, JOB_FILE, TASK_FILE, Files, Message, read_files, receive

_ROOT = Path(__file__).resolve().parents[2]
_THREADS = ("DIFFSTRIPES_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS")


_left_over: set[Path] = set()


@atexit.register
def _remove_left_over() -> None:
    """On Windows, a worker that started at the same moment can hold another's log open."""
    for folder in list(_left_over):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            _left_over.discard(folder)


def job_files(job: Job) -> Files:
    """A worker's inputs, which may travel to another computer if they name no mesh file."""
    with tempfile.TemporaryDirectory(prefix="diffstripes-") as folder:
        save_job(job, Path(folder, JOB_FILE))
        return read_files(Path(folder))


class Worker:
    def __init__(self, command: str, one_thread: bool = False) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="diffstripes-"))
        self.ended = False
        self._log = self.folder / "log.txt"
        # In Blender, only its own search path finds the extension's wheels.
        search_path = os.pathsep.join(map(os.path.abspath, [str(_ROOT), *sys.path]))
        settings = dict.fromkeys(_THREADS, "1") if one_thread else {}
        settings |= {"PYTHONPATH": search_path, "PYTHONIOENCODING": "utf-8"}
        # Dask sets this for its workers. Each array would then get new pages, which is slow.
        inherited = {k: v for k, v in os.environ.items() if k != "MALLOC_TRIM_THRESHOLD_"}
        try:
            with self._log.open("wb") as log:
                self.process = subprocess.Popen(
                    [sys.executable, "-s", "-m", "core.worker", command, str(self.folder)],
                    cwd=_ROOT,
                    env=inherited | settings,
                    stdin=subprocess.PIPE,  # it ends when this closes
                    stdout=log,
                    stderr=log,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except BaseException:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise

    def begin(self, study: str, inputs: Files, keep: Path | None = None) -> None:
        """Give `solve` or `design` a job. An optimisation keeps its best design in `keep`."""
        try:
            (self.folder / INPUTS).mkdir()
            for name, data in inputs.items():
                (self.folder / INPUTS / name).write_bytes(data)
            self.ask(json.dumps([study, keep and str(keep.absolute())]).encode())
        except BaseException:
            self.close()
            raise

    def ask(self, task: bytes) -> None:
        """Give `serve` a packed function with its arguments. One message answers it."""
        assert self.process.stdin is not None
        (self.folder / TASK_FILE).write_bytes(task)
        with suppress(OSError):  # it has ended, which `poll` reports
            os.write(self.process.stdin.fileno(), b"!")

    def done(self) -> bool:
        return self.process.poll() is not None

    def poll(self) -> list[Message]:
        """What has arrived since the last call, without waiting."""
        if self.ended:
            return []
        status = self.process.poll()  # first, so that no last message is missed
        messages = list(receive(self.folder))
        self.ended = status is not None
        if status:
            messages.append(self._failure(status))
        return messages

    def stop(self) -> list[Message]:
        """End the process, and return what it had still sent."""
        self.process.kill()
        self.process.wait()
        self.ended = True
        return list(receive(self.folder))

    def close(self) -> None:
        """End the process if need be, and remove its files."""
        self.process.kill()
        self.process.communicate()  # waits, and closes the pipe
        _left_over.add(self.folder)
        _remove_left_over()

    def _failure(self, status: int) -> SolveError:
        if failure := failure_to_write(status, self.folder):
            return failure
        log = self._log.read_text("utf-8", errors="replace").strip() if self._log.exists() else ""
        if log:
            print(log, file=sys.stderr)
        killed = "It was killed. If memory ran out, widen the spacing or run fewer at a time."
        cause = log.splitlines()[-1] if log and status > 0 else killed
        return SolveError(f"The solver ended unexpectedly, with status {status}. {cause}")
