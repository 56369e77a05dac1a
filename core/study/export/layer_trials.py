"""The safety factor of a part's layers, for each direction in which it might be built.

The layers do not change the stresses, so one solve serves all directions. Only the figure of a
direction that is chosen has to settle, as the verdict's does.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError, SolveError
from ...job.job import Job
from ...numerics.arrays import Floats
from ...shell.any_stress import fields_if_built_along
from ...shell.solve.equilibrium import solve
from ...shell.solve.system import System
from ..bending_struts import fine_enough
from ..model import Model, studying
from ..settling import TOLERANCE, settled
from ..simulate import check_loaded
from ..verdict.layers import layer_factors

_UNTOLD = "Its strength had no say in this, since"


class LayerTrials:
    def __init__(self, job: Job, ups: Sequence[Floats]) -> None:
        assert job.shell is not None
        self._job = replace(job, simulation=replace(job.simulation, buckling=False))
        self._ups, self._settled = [tuple(up.tolist()) for up in ups], set[int]()
        self.factors = np.full(len(ups), np.nan)
        self.others = np.inf  # the least factor of the materials themselves, and of their bond
        self.why_not = ""  # the factors are known
        if not (job.loads or job.pins):
            self.why_not = f"{_UNTOLD} it has no loads."
        elif not all(m.layer_strength or m.strength for m in job.shell.materials.values()):
            self.why_not = f"{_UNTOLD} that of a material is unknown."
        else:
            try:
                with studying(job):
                    self._solve()
            except (InputError, SolveError):
                self.why_not = f"{_UNTOLD} it could not be simulated. Simulate it to see why."

    def _solve(self) -> None:
        self._model = model = fine_enough(Model(self._job))
        body = model.body(model.pattern)
        for case in model.cases:
            check_loaded(System(body, case.case), case)
        self._ends = ends = [solve(body, each.case, None, TOLERANCE) for each in model.cases]
        result = model.result(model.pattern, ends)
        peaks = np.array(
            [fields_if_built_along(end, self._ups).layers[1:].max(axis=2) for end in ends]
        )
        factors = layer_factors(self._job, peaks.swapaxes(0, 1), result.load_fraction)
        self.factors = factors.min(axis=(1, 2))
        self.others = float(np.fmin.reduce(result.safety_factors.ravel(), initial=np.inf))

    def settle(self, index: int) -> None:
        """Replace this direction's factor by the one that the verdict will give."""
        if self.why_not or index in self._settled or not self._model.resolved:
            return
        self._settled.add(index)
        model = Model(self._job.built_along(self._ups[index]), part=self._model.part)
        model.pattern = pattern = self._model.pattern
        with studying(self._job):
            body, pairs = model.body(pattern), zip(model.cases, self._ends, strict=True)
            ends = [solve(body, each.case, end, TOLERANCE) for each, end in pairs]
            result = settled(model, pattern, model.result(pattern, ends), ends)
        self.factors[index] = result.layer_factors.min()
