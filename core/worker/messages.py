"""What a worker says: numbered .npz files in its folder, each renamed into place when complete."""

import json
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ..errors import InputError, SolveError
from ..files import remove, when_free
from ..study.result import Result

JOB_FILE, RECORD_FILE, TASK_FILE = "job.toml", "run.json", "task.packed"
INPUTS = "in"  # the folder of the job that is to be solved
_DRAFT = "draft."
Files: TypeAlias = dict[str, bytes]
Message: TypeAlias = Result | Files | InputError | SolveError


def read_files(folder: Path) -> Files:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def send(folder: Path, number: int, message: Message) -> None:
    values: dict[str, Any]
    if isinstance(message, Result):
        values = _values(message)
        if message.draft:
            values |= {_DRAFT + name: each for name, each in _values(message.draft).items()}
    elif isinstance(message, dict):
        values = {name: np.frombuffer(data, np.uint8) for name, data in message.items()}
        values["files"] = list(message)
    elif isinstance(message, InputError):
        values = {"error": str(message), "place": message.vertices}
    else:
        values = {"error": str(message)}
    arrays: dict[str, Any] = {k: v for k, v in values.items() if isinstance(v, np.ndarray)}
    rest = json.dumps({k: v for k, v in values.items() if k not in arrays}, default=np.generic.item)
    partial = folder / "message.partial"
    with partial.open("wb") as file:
        np.savez(file, rest=rest, **arrays)
    when_free(partial, lambda: partial.replace(folder / f"{number:08d}.npz"))


def receive(folder: Path) -> Iterator[Message]:
    """The messages sent since the last call, oldest first."""
    for path in sorted(folder.glob("*.npz")):
        values = _read(path)
        remove(path)
        for name, value in json.loads(values.pop("rest").item()).items():
            values[name] = tuple(value) if isinstance(value, list) else value
        if "files" in values:
            yield {name: values[name].tobytes() for name in values["files"]}
        elif "place" in values:
            yield InputError(values["error"], values["place"])
        elif "error" in values:
            yield SolveError(values["error"])
        else:
            own = [name for name in values if name.startswith(_DRAFT)]
            draft = {name.removeprefix(_DRAFT): values.pop(name) for name in own}
            yield Result(**values, draft=Result(**draft) if draft else None)


def _read(path: Path) -> dict[str, Any]:
    values: dict[str, Any] = {}

    def read() -> None:
        with np.load(path, allow_pickle=False) as file:
            values.update(file)

    when_free(path, read)  # on Windows, its new name shows before the sender has let go of it
    return values


def _values(result: Result) -> dict[str, Any]:
    names = (each.name for each in fields(result))
    return {name: getattr(result, name) for name in names if name not in ("start", "draft")}
