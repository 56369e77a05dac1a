"""Telling the OpenBLAS inside cvxopt what the processor can do.

It dates from 2021, and takes any newer processor for one of 2004. A large factorisation then takes
three times as long. The OpenBLAS of numpy is newer, and knows better.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy  # noqa: F401  # so that its OpenBLAS is loaded, and chooses for itself
from threadpoolctl import threadpool_info

_KEY = "OPENBLAS_CORETYPE"
_WITH_AVX2 = {"Haswell", "Zen", "SkylakeX", "Cooperlake", "SapphireRapids"}


@cache
def settings() -> dict[str, str]:
    """For the environment in which cvxopt is loaded. The user's own choice stands."""
    able = any(each.get("architecture") in _WITH_AVX2 for each in threadpool_info())
    return {_KEY: "Haswell"} if able and _KEY not in os.environ else {}


@contextmanager
def suited() -> Iterator[None]:
    os.environ.update(settings())
    try:
        yield
    finally:
        for key in settings():
            del os.environ[key]
