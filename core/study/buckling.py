"""The buckling factor and mode of each load case."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..shell.solve.buckling import Buckling, LinearResponse, buckle, buckling_at
from ..shell.solve.equilibrium import Equilibrium
from ..shell.solve.system import System
from .build.load_cases import LoadCase
from .model import Model
from .result import Result
from .verdict.acting import Acting


def bucklings_at(model: Model, ends: Sequence[Equilibrium]) -> list[Buckling]:
    """The buckling of each load case. A tile has none."""

    def of(case: LoadCase, end: Equilibrium) -> Buckling:
        return buckling_at(end) if _can_buckle(model, case) else _never(end.system)

    pairs = () if model.job.tile else zip(model.cases, ends, strict=True)
    return model.together(*(partial(of, *pair) for pair in pairs))


def buckling_of(
    model: Model, case: LoadCase, system: System, linear: LinearResponse | None
) -> Buckling:
    """The buckling of one load case. It does not need the equilibrium, so it can run
    beside that."""
    return buckle(system.twin(), linear) if _can_buckle(model, case) else _never(system)


def with_bucklings(model: Model, bucklings: Sequence[Buckling], result: Result) -> Result:
    if not bucklings:
        return result
    notes = [
        f"{case.label}The part buckles at about {each.factor:.0%} of this load. "
        "The result is a shape that it takes afterwards."
        for case, each in zip(model.cases, bucklings, strict=True)
        if each.factor < 1
    ]
    return replace(
        result,
        buckling_factor=np.array([each.factor for each in bucklings]),
        buckling_mode=np.array([each.mode[: len(result.vertices), :3] for each in bucklings]),
        warnings=(*result.warnings, *notes),
    )


def _can_buckle(model: Model, case: LoadCase) -> bool:
    return Acting(model.job, case.name).has_buckling_factor


def _never(system: System) -> Buckling:
    return Buckling(np.inf, np.zeros_like(system.body.rest))
