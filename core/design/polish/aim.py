"""A step that aims at the targets, with every miss taken as linear in the variables (Gauss–Newton).

minimise  Σ_goals scale · ‖ Σ_misses (miss + slope · step)² ‖_p over the printings
          + penalty · step
"""

import numpy as np
from scipy.optimize import minimize

from ...numerics.arrays import Floats
from .chain import Point
from .dilation import Dilation
from .gcmma import PENALTY
from .misses import Misses


class Aim:
    def __init__(self, design: Point, dilation: Dilation) -> None:
        self._design, self._dilation = design, dilation
        sizes = np.linalg.norm(design.gradient), np.linalg.norm(design.excess_gradient) or 1.0
        self._price = float(sizes[0] / sizes[1])  # of an excess over the budget
        self.length = 0.0  # of the last step, as `reach` measures it

    def step(self, reach: float) -> Floats:
        """`reach` bounds its root mean square, before it is dilated."""
        design, dilation = self._design, self._dilation
        # Steep variables move less than their slope asks, since a steep slope holds only nearby.
        steepness = np.linalg.norm(_weights(design)[:, None] * design.slopes[:-1], axis=0)
        typical = np.sqrt(np.mean(steepness**2)) or 1.0
        ease = (1 + steepness / (2 * typical)) ** -0.5
        slopes = ease * np.array([dilation.pull_back(each) for each in design.slopes])
        scales, price, count = design.problem.scales, PENALTY * self._price, np.sqrt(len(ease))
        step = aimed_step(design.misses, scales, slopes, design.excess, price, reach * count)
        self.length = float(np.linalg.norm(step) / count)
        return dilation(ease * step)

    def merit(self, design: Point) -> float:
        return design.objective + self._price * max(design.excess, 0)

    def promise(self, step: Floats) -> float:
        """The fall in the merit that the linear model predicts for this step."""
        design = self._design
        change, scales = design.slopes @ step, design.problem.scales
        goals = design.misses.bound(scales)[0] - design.misses.bound(scales, change[:-2])[0]
        excess = max(design.excess, 0) - max(design.excess + change[-1], 0)
        return float(goals - change[-2] + self._price * excess)

    def learn_cliff(self, trial: Point) -> None:
        """Shorten later steps in the direction in which this trial gained too little.

        Where the cleaning switched on or off, the goal jumps and no gradient shows it. The stripes
        there are then held.
        """
        design, dilation = self._design, self._dilation
        old, new, edges = design.pattern, trial.pattern, design.chain.layout.mesh.edges
        change, cleaned = new.level_set - old.level_set, old.cleaned | new.cleaned
        jumped = cleaned & (change != 0)
        if jumped.any():
            beside = np.bincount(edges[jumped[edges].any(axis=1)].ravel(), minlength=len(change))
            dilation.learn(design.drawn.pull_back(change * (beside > 0) * ~cleaned), times=2)
        elif trial.slopes.shape == design.slopes.shape:
            dilation.learn(_weights(trial) @ (trial.slopes - design.slopes)[:-1])


def _weights(design: Point) -> Floats:
    """The factor of each miss's slope, and of the penalty's, in the objective's gradient."""
    return np.append(design.misses.bound(design.problem.scales)[1], 1)


def aimed_step(
    misses: Misses, scales: Floats, slopes: Floats, excess: float, price: float, radius: float
) -> Floats:
    """The best step that is no longer than `radius`.

    `slopes` (k + 2, n) are those of the misses, of the penalty, and of the `excess`, which costs
    its `price` where it stays above 0. The step lies in their span.
    """
    lengths = np.linalg.norm(slopes, axis=1, keepdims=True)
    _, sizes, basis = np.linalg.svd(slopes / np.where(lengths > 0, lengths, 1), False)
    basis = radius * basis[sizes > 1e-6]
    if not len(basis):
        return np.zeros(slopes.shape[1])
    reduced = slopes @ basis.T
    by_misses, by_penalty, by_excess = reduced[:-2], reduced[-2], price * reduced[-1]
    now, pull = misses.bound(scales)
    unit = min(float(np.linalg.norm(pull @ by_misses)), now) + np.linalg.norm(by_penalty) or 1.0
    over = price * excess / unit

    def model(point: Floats) -> tuple[float, Floats]:
        """The last coordinate is what the excess costs."""
        value, pull = misses.bound(scales, by_misses @ point[:-1])
        rise = (value - now + by_penalty @ point[:-1]) / unit + point[-1]
        return rise, np.append((pull @ by_misses + by_penalty) / unit, 1)

    paid = np.append(-by_excess / unit, 1)
    limits = [
        {"fun": lambda z: 1 - z[:-1] @ z[:-1], "jac": lambda z: np.append(-2 * z[:-1], 0)},
        {"fun": lambda z: paid @ z - over, "jac": lambda z: paid},
    ]
    found = minimize(
        model,
        np.append(np.zeros(len(basis)), max(over, 0)),
        jac=True,
        method="SLSQP",
        bounds=[(None, None)] * len(basis) + [(0, None)],
        constraints=[each | {"type": "ineq"} for each in limits],
        options={"ftol": 1e-9, "maxiter": 200},
    )
    step = found.x[:-1] / max(float(np.linalg.norm(found.x[:-1])), 1)
    return step @ basis
