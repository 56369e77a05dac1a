"""What a printer's error does to a design: every interface moved one way, and then the other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..design.printings import solve_printings
from ..design.problem import trial_effort
from ..errors import SolveError
from ..shell.solve.equilibrium import Equilibrium
from .build.goals import goal_values
from .model import Model
from .result import Result
from .verdict.goal_figures import with_goal_figures
from .verdict.goal_table import REACHED

USUAL_TOLERANCE = 2e-4
PRECISION = 1e-7  # of equilibria, in energy


def with_misprints(result: Result, model: Model, ends: Sequence[Equilibrium]) -> Result:
    """`ends` are the model's equilibria. A printing that collapses has goals of infinity."""
    job, cases = model.job, [each.case for each in model.cases]
    if model.plan.ribs or job.plain or not job.goal_terms:
        return result
    tolerance, notes = job.optimizer.tolerance or USUAL_TOLERANCE, []
    goals, figures = np.full((2, len(result.verified_goals), 2), np.inf)
    for column, (sign, how) in enumerate(((-1, "narrower"), (1, "wider"))):
        bodies = model.printings(model.pattern, [sign * tolerance])[1:]
        try:
            (row,) = solve_printings(bodies, cases, [ends], PRECISION, trial_effort(ends))
            goals[:, column] = goal_values(model, row, result.target_modulus)
            printed = replace(
                model.result(model.pattern, row), target_modulus=result.target_modulus
            )
            found = with_goal_figures(model, printed, row).goal_figures
            figures[:, column] = found[:, REACHED] if len(found) else np.nan
            del row
        except SolveError:
            notes.append(
                f"If the stiff bands are printed {1000 * tolerance:g} mm {how} on each side, no "
                "stable shape is found near the design's: the part may buckle or collapse. "
                "Optimise it with optimizer.tolerance."
            )
    return replace(
        result,
        tolerance=tolerance,
        misprinted_goals=goals,
        misprinted_figures=figures,
        warnings=(*result.warnings, *notes),
    )
