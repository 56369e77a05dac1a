"""A quick answer, for while a simulation is under way."""

from dataclasses import replace

from ...job.job import Job
from ...shell.solve.equilibrium import Equilibrium
from ...shell.solve.newton import LOOSE, Diverged, newton
from ...shell.solve.system import System
from ..model import Model, studying
from ..result import FIRST_LOOK, Result
from ..simulate import check_loaded
from ..verdict.goal_figures import with_goal_figures


def first_look(job: Job) -> Result | None:
    """The whole load in one step, if that finds a shape. The load's path may lead to another."""
    with studying(job):
        model = Model(job)
        model.part.check_solvable()
        body, ends = model.body(model.pattern), []
        for case in model.cases:
            system = System(body, case.case)
            check_loaded(system, case)
            try:
                ends.append(Equilibrium(system, 1.0, newton(system, system.at_rest(), 1.0, LOOSE)))
            except Diverged:
                return None
        result = with_goal_figures(model, model.result(model.pattern, ends), ends)
        return replace(result, warnings=(*model.part.warnings, FIRST_LOOK))
