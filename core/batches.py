"""Working through long arrays in pieces that fit the cache, on several cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

BATCH = 512
THREADS = min(int(os.environ.get("DIFFSTRIPES_THREADS", 0)) or os.cpu_count() or 1, 4)

# Freeing one large block teaches glibc to keep smaller ones, instead of returning them to the
# system after each use. Their page faults would cost a quarter of an assembly.
np.empty(2**25 - 2**16, dtype=np.uint8)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, as a fork has none of its parent's threads."""
    return ThreadPoolExecutor(THREADS)


def in_batches(work: Callable[[slice], None], count: int) -> None:
    batches = [slice(start, start + BATCH) for start in range(0, count, BATCH)]
    spread = map if THREADS == 1 or len(batches) < 3 else _pool(os.getpid()).map
    list(spread(work, batches))
