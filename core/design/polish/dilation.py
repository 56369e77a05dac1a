"""A change of variables that shortens steps across cliffs and narrow valleys (Shor 1985).

Where a stiff band joins or leaves another, the objective jumps. The difference of the gradients
on the two sides points across that cliff, so space is stretched along it.
"""

from collections import deque

import numpy as np

from ...numerics.arrays import Floats

SHRINK = 0.4  # of a step's part along a new direction
FADING = 0.97  # of that effect's logarithm, at each step
MEMORY = 30


class Dilation:
    def __init__(self) -> None:
        self._directions: deque[Floats] = deque(maxlen=MEMORY)
        self._factors: deque[float] = deque(maxlen=MEMORY)

    def learn(self, gradient_change: Floats, times: int = 1) -> None:
        direction = self.pull_back(gradient_change)
        if direction.any():
            self._directions.append(direction / np.linalg.norm(direction))
            self._factors.append(SHRINK**times)

    def fade(self) -> None:
        self._factors = deque((factor**FADING for factor in self._factors), MEMORY)

    def __call__(self, step: Floats) -> Floats:
        return self._apply(step, -1)

    def pull_back(self, gradient: Floats) -> Floats:
        return self._apply(gradient, 1)

    def _apply(self, vector: Floats, order: int) -> Floats:
        for direction, factor in list(zip(self._directions, self._factors, strict=True))[::order]:
            vector = vector - (1 - factor) * (direction @ vector) * direction
        return vector
