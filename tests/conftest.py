import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest


@pytest.fixture
def held_open(monkeypatch):
    """Keep a file open, as Excel does. Only Windows minds, so elsewhere its refusal is acted."""

    @contextmanager
    def hold(name):
        path = Path(name).resolve()

        def refusing(change):
            def changed(*files, **options):
                if path in (Path(file).resolve() for file in files):
                    raise PermissionError(errno.EACCES, "Access is denied", str(name))
                return change(*files, **options)

            return changed

        with path.open("rb"), monkeypatch.context() as patch:
            for method in ("replace", "unlink") if os.name != "nt" else ():
                patch.setattr(Path, method, refusing(getattr(Path, method)))
            yield

    return hold


@pytest.fixture
def cantilever():
    """A small job document: a strip, clamped at one end, with stripes across it."""
    return {
        "format": 1,
        "mesh": {"shape": "plate", "width": "40 mm", "height": "20 mm", "cells": [16, 8]},
        "shell": {"thickness": "1 mm", "soft": "TPU 95A", "stiff": "PLA"},
        "stripes": {"along": [0.4, 1, 0], "spacing": "16 mm"},
        "regions": {
            "root": {"box": [[0, -1, -1], [0, 1, 1]]},
            "tip": {"box": [["40 mm", -1, -1], ["40 mm", 1, 1]]},
        },
        "pins": [{"region": "root"}],
        "loads": [{"kind": "force", "region": "tip", "vector": [0, 0, "-1 mN"]}],
        "goals": [{"kind": "stiffen"}],
    }


@pytest.fixture(autouse=True)
def no_signs_of_life(monkeypatch):
    """What a command prints must not depend on how busy the machine is."""
    for name in ("FIRST_SIGN", "LATER_SIGNS"):
        monkeypatch.setattr(f"diffstripes.core.cli.progress.{name}", 3600.0)
