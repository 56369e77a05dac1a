"""SciPy's L-BFGS-B, one step at a time.

SciPy cannot pause, so each step replays the earlier ones from their remembered values.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import minimize

from ...numerics.arrays import Floats


def quasi_newton(
    evaluate: Callable[[Floats], tuple[float, Floats]], size: int, most: int, **options: Any
) -> Iterator[None]:
    """Minimise from the point 0, and yield after each step. No point is evaluated twice."""
    known: dict[bytes, tuple[float, Floats]] = {}

    def remembered(point: Floats) -> tuple[float, Floats]:
        if (key := point.tobytes()) not in known:
            known[key] = evaluate(point)
        return known[key][0], known[key][1].copy()

    for steps in range(1, most + 1):
        settings = options | {"maxiter": steps}
        if (
            minimize(remembered, np.zeros(size), jac=True, method="L-BFGS-B", options=settings).nit
            < steps
        ):
            return
        yield
