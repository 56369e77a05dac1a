"""The best design of the last run that was cut off from its object, as a job file."""

from pathlib import Path

from ..core import api
from . import user_files


def file() -> Path:
    return user_files.folder() / "recovery" / "Recovered.toml"


def save(job: api.Job) -> None:
    api.save_job(job, file())
