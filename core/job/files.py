"""Reading files as people save them, and writing them whole or not at all."""

import codecs
import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError

PRESETS = Path(__file__).resolve().parents[2] / "presets"
MAX_FILE_BYTES = 1_000_000_000

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def check_readable(path: Path, key: str, limit: int | None = MAX_FILE_BYTES) -> None:
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        raise InputError(f"{key}: cannot read the file {path}. Check its name and its folder.")
    if limit and path.stat().st_size > limit:
        raise InputError(
            f"{key}: {path} is over the limit of {limit / 1e9:g} GB. Use a coarser mesh."
        )


def decode(data: bytes, errors: str = "strict") -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with any kind of line end made a newline."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    text = data.decode(encoding, errors).lstrip("\ufeff").rstrip("\x1a\0")
    return text.replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` once it is complete."""
    partial = path.with_name(f".partial-{path.name}")
    try:
        yield partial
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def save_arrays(path: Path, content: np.ndarray | Mapping[str, Any]) -> None:
    """One array as .npy, or several as .npz.

    Through memory: writing to a full disk itself, numpy leaves a short file and says nothing.
    """
    data = io.BytesIO()
    if isinstance(content, np.ndarray):
        np.save(data, content, allow_pickle=False)
    else:
        np.savez(data, **content)
    with replacing(path) as partial:
        partial.write_bytes(data.getvalue())
