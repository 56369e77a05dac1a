"""From a job's safety constraint to the optimiser's limits."""

import numpy as np

from ...design.safety import Limits, Safety
from ...errors import InputError
from ..model import Model
from ..verdict.acting import Acting
from ..verdict.failure import limited_stresses, needed_factor, strengths, wanted_factor
from ..verdict.layers import layer_strengths


def build_safety(model: Model) -> Safety:
    job = model.job
    if not ((factor := needed_factor(job)) or job.travels):
        return Safety()
    assert job.shell is not None
    limits = strengths(job)
    for role, limit in zip(("soft", "stiff"), limits, strict=False):
        if (
            np.isnan(limit)
            and wanted_factor(job)
            and (role == "stiff" or not job.shell.one_material)
        ):
            raise InputError(
                f"shell.{role}.strength: a safety factor needs the strength of the {role} "
                "material, which is unknown. Give it one, or remove the constraint."
            )
    limits = np.where(np.isnan(limits) | (limited_stresses(job, np.ones(3)) == 0), np.inf, limits)
    checked = job.simulation.buckling and not job.tile
    cases = [Acting(job, name) for name in job.cases]
    buckling = [checked and not case.touches for case in cases]
    steered = [case.has_buckling_gradient for case in cases]
    prestretched = [bool(job.prestretches(name)) for name in job.cases]
    layers = layer_strengths(job) if job.shell.up else np.full(2, np.inf)
    return Safety(Limits(factor, limits, buckling, steered, prestretched, layers), model.travels)
