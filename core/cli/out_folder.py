"""Saving a run's results, though another program has some of the files open.

Windows lets nobody replace such a file. The results then go into a spare folder inside this one.
"""

import shutil
import sys
from collections.abc import Callable
from itertools import count
from pathlib import Path

from .earlier_design import set_aside

_SPARE = "newer-"


class OutFolder:
    def __init__(self, path: Path, taken: bool = False) -> None:
        """If it is `taken` by another job's design, that is set aside before the first save."""
        self.path = self.latest = path
        self._taken = taken
        self._spares: list[Path] = []

    def save(self, write: Callable[[Path], None]) -> None:
        """`write` is given a folder, and puts into it all that earlier calls did, or newer."""
        for folder in (self.path, *self._spares):
            try:
                if self._taken and folder == self.path:
                    self._taken = False
                    set_aside(folder)
                write(folder)
                break
            except PermissionError as error:  # if it is the folder, no spare can be made
                held = error.filename
        else:
            folder = self._new_spare()
            write(folder)
            print(
                f"warning: {held} is open in another program, or is read-only. "
                f"Until it can be replaced, the newest results are saved in {folder}",
                file=sys.stderr,
            )
        self.latest = folder
        for stale in set(self._spares) - {folder}:
            shutil.rmtree(stale, ignore_errors=True)
        self._spares = [spare for spare in self._spares if spare.exists()]

    def with_newest(self, name: str) -> Path:
        """The folder in which this file was last saved, by any run."""
        copies = [*self.path.glob(name), *self.path.glob(f"{_SPARE}*/{name}")]
        return max(copies, key=lambda copy: copy.stat().st_mtime_ns).parent if copies else self.path

    def _new_spare(self) -> Path:
        names = (self.path / f"{_SPARE}{number}" for number in count(1))
        spare = next(name for name in names if not name.exists())
        spare.mkdir()
        self._spares.append(spare)
        return spare
