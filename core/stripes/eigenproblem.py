"""The stripe energy of Knöppel, Crane, Pinkall and Schröder (2015) on one connected part.

    E(ψ) = Σ w |ψ̃ⱼ − exp(iω) ψᵢ|²  =  vᵀ A v

ψ̃ is ψ, or its conjugate across an edge with opposed ends; v holds ψ's real and imaginary parts.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..errors import SolveError
from ..numerics.arrays import Floats, Ints
from ..numerics.cholesky import Cholesky, NotPositiveDefinite, Solve
from ..numerics.eigenvectors import lowest_eigenvector


class Eigenproblem:
    def __init__(
        self, edges: Ints, weights: Floats, signs: Floats, areas: Floats, wavenumber: float
    ):
        self.edges, self.weights, self.signs = edges, weights, signs
        self.mass = np.repeat(areas, 2)
        self.wavenumber = wavenumber
        # Only without conjugation can all phases turn together.
        self.free_phase = bool((signs > 0).all())
        # A is then Hermitian in ψ itself, which takes half the work of its real form.
        self._step = 2 if self.free_phase else 1
        first, second = edges[:, :1].astype(np.int64), edges[:, 1:].astype(np.int64)
        if not self.free_phase:
            first, second = 2 * first + [0, 1, 0, 1], 2 * second + [0, 0, 1, 1]
        size = len(self.mass) // self._step
        keys = (np.maximum(first, second) * size + np.minimum(first, second)).ravel()
        unique, place = np.unique(
            np.append(keys, np.arange(size, dtype=np.int64) * (size + 1)), return_inverse=True
        )
        self._off_diagonal, self._diagonal = place[: len(keys)], place[len(keys) :]
        self._degree = np.repeat(np.bincount(edges.ravel(), np.repeat(weights, 2), len(areas)), 2)
        self.cholesky = Cholesky(unique % size, unique // size, size)

    def values(self, omega: Floats) -> Floats:
        """A's upper triangle; complex where the phase is free."""
        cos, sin = self.weights * np.cos(omega), self.weights * np.sin(omega)
        total = partial(np.bincount, self._off_diagonal, minlength=len(self.cholesky.rows))
        if self.free_phase:
            values = total(-cos) + 1j * total(np.sign(self.edges[:, 1] - self.edges[:, 0]) * sin)
        else:
            values = total(np.stack([-cos, sin, -self.signs * sin, -self.signs * cos], 1).ravel())
        values[self._diagonal] += self._degree[:: self._step]
        return values

    def factor(self, values: Floats, diagonal: Floats) -> Solve:
        """For real vectors. Where the phase is free, `diagonal` is alike in ψ's two parts."""
        shifted = values.copy()
        shifted[self._diagonal] += diagonal[:: self._step]
        solve = self.cholesky.factor(shifted)
        return (lambda right: solve(right.view(complex)).view(float)) if self.free_phase else solve

    def solve(self, omega: Floats, start: Floats, guess: float | None = None) -> "Mode":
        values = self.values(omega)
        floor = -1e-6 * self.wavenumber**2 - 1e-12 * self._degree.sum() / self.mass.sum()
        value, vector = lowest_eigenvector(
            lambda shift: self.factor(values, -shift * self.mass),
            self.mass,
            start.view(float),
            floor,
            guess,
        )
        psi = vector.view(complex) * np.sqrt(self.mass.sum() / 2)
        return Mode(self, omega, value, np.where(np.abs(psi) > 1e-150, psi, 1e-150))


@dataclass(frozen=True, eq=False)
class Mode:
    problem: Eigenproblem
    omega: Floats  # (e,) the wanted change of phase along each edge
    value: float  # λ, in 1/m²
    psi: Floats  # (n,) complex, with an area-weighted RMS of 1

    def pull_back(self, by_log: Floats) -> Floats:
        """A gradient by ln ψ (real part: amplitude; imaginary: phase), as one by ω.

        Where the phase is free, the imaginary parts must sum to zero.
        """
        problem, psi = self.problem, self.psi
        share = problem.mass[::2] / problem.mass[::2].sum()
        by_log = by_log - by_log.real.sum() * share * np.abs(psi) ** 2
        adjoint = self._singular_solver()((by_log / psi.conj()).view(float)).view(complex)
        adjoint = adjoint - psi * (share * adjoint * psi.conj()).real.sum()

        first, second = problem.edges.T
        rate = 1j * np.exp(1j * self.omega)

        def coupling(here: Floats, there: Floats) -> Floats:
            facing = np.where(problem.signs > 0, there[second].conj(), there[second])
            return (facing * rate * here[first]).real

        return problem.weights * (coupling(psi, adjoint) + coupling(adjoint, psi))

    def _singular_solver(self) -> Solve:
        """A − λB with a spring at the mode's peak, which a solvable right side leaves slack."""
        problem = self.problem
        values, spring = problem.values(self.omega), np.zeros(len(problem.mass))
        peak = int(np.abs(self.psi.view(float)).argmax())
        spring[[peak, peak ^ problem.free_phase]] = problem.weights.mean()
        # A second, equal eigenvalue has no derivative; a shift just below gives a usable one.
        for margin in (0, 1e-8, 1e-5):
            shift = self.value - margin * problem.wavenumber**2
            try:
                return problem.factor(values, spring - shift * problem.mass)
            except NotPositiveDefinite:
                continue
        raise SolveError("The stripes have no gradient here. Start from other directions.")
