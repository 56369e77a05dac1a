"""Keeping the design of another job, which lies in the folder that a run is to write into."""

import shutil
import sys
from itertools import count
from pathlib import Path

from ..errors import InputError
from ..job.job import Job
from ..study.checkpoint import CHECKPOINT_FILE, load_checkpoint
from ..study.part.part import Part
from ..study.part.prepare import as_printed, prepare_part

_RESULTS = "design.toml", "result.npz", "result.blend", "report.json", "report.png"


def holds_another_design(folder: Path, job: Job, source: Path, part: Part | None = None) -> bool:
    """`source` is the job's file. The folder's own design.toml counts as the same job."""
    if not (folder / CHECKPOINT_FILE).exists():
        return False
    if source.resolve() == (folder / "design.toml").resolve():
        return False
    job = as_printed(job)
    part = part or prepare_part(job)
    try:
        load_checkpoint(job, part, folder)
    except InputError:
        return True
    return False


def set_aside(folder: Path) -> None:
    """Move the results into a new folder inside this one."""
    aside = next(each for n in count(1) if not (each := folder / f"earlier-{n}").exists())
    # The checkpoint goes last: until then, a new attempt would still see whose design this is.
    files = [
        *folder.glob("design.*.npy"),
        *(folder / name for name in (*_RESULTS, CHECKPOINT_FILE)),
    ]
    files = [file for file in files if file.exists()]
    jobs = b"".join(each.read_bytes() for each in folder.glob("*.toml") if each not in files)
    aside.mkdir()
    for file in files:
        shutil.copy2(file, aside)
    print(
        f"warning: the results of another job are moved from {folder} to {aside}", file=sys.stderr
    )
    for file in files:
        if file.suffix != ".npy" or file.name.encode() not in jobs:  # a copy of the job needs it
            file.unlink()
