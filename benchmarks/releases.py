"""The releases, to measure against. It needs the git history."""

import compileall
import io
import subprocess
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

FIRST, LATEST = "125efb5", "cac20b1"


@contextmanager
def released(release=FIRST):
    """A folder that holds its package, for PYTHONPATH."""
    archive = subprocess.check_output(["git", "archive", release], cwd=Path(__file__).parents[1])
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(Path(folder, "diffstripes"), filter="data")
        compileall.compile_dir(Path(folder, "diffstripes/core"), quiet=1)  # as pip does
        yield Path(folder)
