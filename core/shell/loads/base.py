"""What the equilibrium asks of a load."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ...arrays import Floats, Ints
from ..body import Body


@dataclass(frozen=True, eq=False)
class Action:
    """A load at one displacement. Its stiffness −∂force/∂u is the sum of the next three."""

    force: Floats  # (nodes, 6)
    # (pairs, 3, 3) between the mid-surface points of `Applied.pairs`; symmetric as a whole
    blocks: Floats = field(default_factory=lambda: np.zeros((0, 3, 3)))
    diagonal: Floats | None = None  # (nodes, 6)
    remainder: LinearOperator | None = None  # what a load with no potential leaves over
    energy: float = 0.0  # elastic energy that it stores
    predict: Callable[[Floats], Floats] | None = None  # from a nodal step to the next hint


class Applied(ABC):
    """A load on one body."""

    pairs: Ints = np.zeros((0, 2), dtype=int)
    inflates = False
    first_hint: Floats | None = None  # for the state at rest

    @abstractmethod
    def act(self, displacement: Floats, fraction: float) -> Action:
        """The action at this fraction of the full load."""

    def linearise(
        self, displacement: Floats, fraction: float, hint: Floats | None, definite: bool
    ) -> Action:
        """The action for a Newton step. `hint` is what the action before predicted."""
        return self.act(displacement, fraction)

    @abstractmethod
    def rest_gradient(self, displacement: Floats, weights: Floats) -> Floats:
        """∂(weights · force)/∂rest at the full load."""

    def energy_gradients(self, displacement: Floats) -> tuple[Floats, Floats]:
        """The stored energy's gradients by the displacement and by the rest nodes."""
        return np.zeros_like(displacement), np.zeros_like(displacement)

    def resists(self, motions: Floats) -> Floats | None:
        """For one that bears the part: the components (k, r) of motions (nodes, 6, r) it stops."""
        return None


class Load(Protocol):
    def on(self, body: Body) -> Applied: ...


def on_mid_surface(vectors: Floats) -> Floats:
    """Nodal values (nodes, 6) with nothing on the directors."""
    return np.hstack([vectors, np.zeros_like(vectors)])


def all_pairs(nodes: Ints) -> Ints:
    return np.stack(np.meshgrid(nodes, nodes, indexing="ij"), axis=-1).reshape(-1, 2)
