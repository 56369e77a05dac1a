"""The solver against a bare CHOLMOD factorisation of its own matrix."""

from dataclasses import replace

import numpy as np
from diffstripes.core import api
from diffstripes.core.job.settings import Optimizer
from diffstripes.core.numerics.batches import one_blas_thread
from diffstripes.core.numerics.cholesky import cvxopt  # loaded as in every run
from diffstripes.core.numerics.cholmod import cholmod
from diffstripes.core.shell.solve import newton
from diffstripes.core.shell.solve.equilibrium import solve
from diffstripes.core.shell.solve.system import State
from diffstripes.core.shell.solve.tangent import Tangent
from diffstripes.core.shell.stress.measures import recovered_fields
from diffstripes.core.study.model import Model
from diffstripes.core.study.optimize import steps_of

from .common import Line, medians, timed


def _loaded(job):
    model = Model(job)
    return solve(model.shell.cut(model.pattern.level_set), model.cases[0].case)


def _bare_factorisation(equilibrium):
    """The numeric phase alone: no ordering, and no copying of values."""
    pattern, values = equilibrium.system.reduced.cholesky, equilibrium.tangent.reduced_values()
    rows, columns = (cvxopt.matrix(i.astype(np.int64)) for i in (pattern.rows, pattern.columns))
    matrix = cvxopt.spmatrix(cvxopt.matrix(values), rows, columns)
    factor = cholmod.symbolic(matrix, uplo="U")
    return lambda: cholmod.numeric(matrix, factor)


def newton_iteration():
    found = _loaded(api.load_job("variable-stiffness"))
    system, state = found.system, State(found.converged.state.pose, found.converged.state.enhanced)

    def iterate():
        tangent = Tangent(system, state, 1.0)
        assert not tangent.deformed.mirrored.any()
        newton.Step(tangent, tangent.factor()).take(1.0)

    with one_blas_thread():  # as in every run
        times = medians(41, iterate, _bare_factorisation(found))
    yield Line("One Newton iteration", *times, 2.2, note=f"{system.freedoms.count:,} unknowns")


def design_iteration():
    """The polishing of a preset for one printing, rejected trials and results included."""
    job = api.load_job("variable-stiffness")
    job = replace(job, stripes=replace(job.stripes, nozzle=None), optimizer=Optimizer())
    bare, steps = _bare_factorisation(_loaded(job)), steps_of(job, None, compare=False)
    next(steps)
    total, factorisations, best = 0.0, [], next(steps)  # the first step has the laminate's search
    while True:
        seconds, result = timed(lambda: next(steps, None))
        if result is None:
            break
        total, best = total + seconds, result
        factorisations.append(medians(3, bare)[0])
    count = best.iterations - 1
    note = f"mean of {count} steps"
    yield Line("One design iteration", total / count, np.median(factorisations), 12, note=note)


def stresses():
    job = api.load_job("variable-stiffness")
    found = _loaded(job)
    with one_blas_thread():
        times = medians(11, lambda: recovered_fields(found), lambda: _loaded(job))
    yield Line("Recovering the stresses", *times, 0.25, note=f"{len(found.body.rest):,} nodes")


BENCHMARKS = [newton_iteration, design_iteration, stresses]
