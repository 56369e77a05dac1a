"""CHOLMOD in another process. cvxopt holds Python's lock, and would stop all other threads."""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import cvxopt
import numpy as np

from . import blas_kernels, cholmod
from .arrays import Floats, Ints

_thread = threading.local()


class Lost(Exception):
    """The process has ended or did not start, and its factors are gone."""


class FactorsElsewhere:
    """As `cholmod.Factors`, for real matrices. Any thread may call it."""

    def __init__(self) -> None:
        self.lost, self.has_answered, self.parent = False, False, os.getpid()
        self._lock = threading.Lock()
        self._forgotten: list[int] = []
        self._process: subprocess.Popen[bytes] | None = None

    def pattern(self, pattern: int, size: int, rows: Ints, columns: Ints, kind: str = "d") -> None:
        self._ask(cholmod.PATTERN, pattern, size, np.concatenate([rows, columns], dtype=np.intc), 0)

    def factor(self, pattern: int, factor: int, values: Floats) -> bool:
        return bool(self._ask(cholmod.FACTOR, pattern, factor, values, 1)[0])

    def solve(self, factor: int, size: int, right: Floats) -> Floats:
        return np.frombuffer(self._ask(cholmod.SOLVE, factor, size, right, right.nbytes))

    def forget(self, number: int) -> None:
        """With the next request, as the garbage collector may call this in the middle of one."""
        self._forgotten.append(number)

    def close(self) -> None:
        self.lost = True
        if self._process and self.parent == os.getpid():
            self._process.kill()
            with suppress(OSError, ValueError):
                self._process.communicate()

    def _ask(
        self, request: int, first: int, second: int, data: np.ndarray, reply: int
    ) -> bytearray:
        if self.parent != os.getpid():
            raise Lost
        with self._lock:
            if self.lost:
                raise Lost
            try:
                process = self._process = self._process or self._start()
                assert process.stdin and process.stdout
                while self._forgotten:
                    number = self._forgotten.pop()
                    process.stdin.write(cholmod.HEADER.pack(cholmod.FORGET, number, 0, 0))
                process.stdin.write(cholmod.HEADER.pack(request, first, second, data.nbytes))
                process.stdin.write(data.data)
                process.stdin.flush()
                answer = bytearray(reply)
                if process.stdout.readinto(answer) != reply:  # type: ignore[attr-defined]
                    raise BrokenPipeError
                self.has_answered |= reply > 0
                return answer
            except BaseException as error:  # after Ctrl-C too, half a message is left in the pipe
                self.close()
                if isinstance(error, OSError):
                    raise Lost from None
                raise

    def _start(self) -> "subprocess.Popen[bytes]":
        atexit.register(self.close)
        return subprocess.Popen(
            [sys.executable or "", "-S", "-P", cholmod.__file__, Path(cvxopt.__file__).parents[1]],
            env=os.environ | blas_kernels.settings(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pipesize=2**20 if sys.platform == "linux" else -1,
            start_new_session=True,  # Ctrl-C is for its parent
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def of_this_thread() -> FactorsElsewhere | None:
    """None where no such process can start."""
    last = getattr(_thread, "factors", None)
    if last is None or last.parent != os.getpid() or (last.lost and last.has_answered):
        last = _thread.factors = FactorsElsewhere()
    return None if last.lost else last
