"""Sparse Cholesky factorisation: CHOLMOD through cvxopt, or SuperLU where that is missing."""

import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from itertools import count
from typing import Any, TypeAlias
from weakref import finalize

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, splu

from . import blas_kernels
from .arrays import Floats, Ints
from .at_once import end_if_unwanted, has_company

try:
    with blas_kernels.suited():
        import cvxopt

        from . import cholmod, cholmod_process

    _HERE = cholmod.Factors()
except ImportError:
    cvxopt = None

Solve: TypeAlias = Callable[[Floats], Floats]

WORTH_SENDING = 30_000  # values; a smaller matrix is factored in a millisecond
_numbers, _lock = count(), threading.RLock()


class NotPositiveDefinite(ArithmeticError):
    pass


class _Pattern:
    """What twins share: a matrix in each place that has factored one, and the factors to spare."""

    def __init__(self) -> None:
        self.number = next(_numbers)
        self.spare: dict[Any, list[int]] = {}

    def new_factor(self, place: Any) -> int:
        """A spare one has its ordering already."""
        with suppress(IndexError):
            return self.spare[place].pop()
        finalize(self, place.forget, number := next(_numbers))
        return number


class Cholesky:
    """Factors symmetric or Hermitian matrices of one pattern: their upper triangle, by columns.

    CHOLMOD would copy a lower one once more. The ordering is found once. A `Solve` holds until the
    next call of `factor`.
    """

    def __init__(self, rows: Ints, columns: Ints, size: int) -> None:
        self.rows, self.columns, self.size = rows, columns, size
        self._pattern = _Pattern()
        self._place: Any = None  # that keeps its factor: this process, or another
        self._factor = -1

    def twin(self) -> "Cholesky":
        """With a factor of its own. Making the matrix takes as long as factoring it."""
        other = Cholesky(self.rows, self.columns, self.size)
        other._pattern = self._pattern
        return other

    def factor(self, values: Floats) -> Solve:
        end_if_unwanted()
        if not np.isfinite(values).all():
            raise NotPositiveDefinite
        if self.size == 0:
            return np.copy
        return self._superlu(values) if cvxopt is None else self._cholmod(values)

    def matrix(self, values: Floats) -> sparse.csc_matrix:
        """The whole symmetric matrix."""
        upper = sparse.csc_matrix((values, (self.rows, self.columns)), shape=(self.size,) * 2)
        return (upper + sparse.triu(upper, 1).T.conj()).tocsc()

    def operator(self, values: Floats) -> LinearOperator:
        """Multiplies as the real `matrix` does, and takes no time to make."""
        starts = np.searchsorted(self.columns, np.arange(self.size + 1, dtype=self.columns.dtype))
        upper = sparse.csc_matrix((values, self.rows, starts), shape=(self.size,) * 2)
        lower, diagonal = upper.T, upper.diagonal()

        def times(vector: Floats) -> Floats:
            return upper @ vector + lower @ vector - (diagonal * vector.T).T

        return LinearOperator(upper.shape, times, dtype=float)

    def diagonal(self, columns: Ints) -> Ints:
        """Where these columns have it among the values."""
        return np.searchsorted(self.columns, columns.astype(self.columns.dtype), "right") - 1

    def _cholmod(self, values: Floats) -> Solve:
        dtype, place = values.dtype, self._place
        worth = dtype.kind == "f" and len(values) > WORTH_SENDING
        if place in (None, _HERE) and worth and has_company():
            place = cholmod_process.of_this_thread()
        self._factor_in(place or _HERE, np.ascontiguousarray(values))
        kept = values[:0] if self._place is _HERE else values.copy()

        def solve(right: Floats) -> Floats:
            flat = np.asarray(right, dtype=dtype).ravel("F")
            try:
                answer = self._place.solve(self._factor, self.size, flat)
            except cholmod_process.Lost:
                self._factor_in(_HERE, kept)
                return solve(right)
            return np.asarray(answer).reshape(right.shape, order="F")

        return solve

    def _factor_in(self, place: Any, values: Floats) -> None:
        pattern = self._pattern
        try:
            with _lock if place is _HERE else nullcontext():  # twins share the matrix
                if place not in pattern.spare:
                    indices = (each.astype(np.intc) for each in (self.rows, self.columns))
                    kind = "z" if values.dtype.kind == "c" else "d"
                    finalize(pattern, place.forget, pattern.number)
                    place.pattern(pattern.number, self.size, *indices, kind)
                    pattern.spare[place] = []
                if place is not self._place:
                    self._place, self._factor = place, pattern.new_factor(place)
                    finalize(self, pattern.spare[place].append, self._factor)
                definite = place.factor(pattern.number, self._factor, values)
        except cholmod_process.Lost:
            return self._factor_in(_HERE, values)
        if not definite:
            raise NotPositiveDefinite

    def _superlu(self, values: Floats) -> Solve:
        try:
            factors = splu(
                self.matrix(values),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            raise NotPositiveDefinite from None
        if (factors.perm_r != factors.perm_c).any() or not (factors.U.diagonal().real > 0).all():
            raise NotPositiveDefinite
        return factors.solve


def factor_matrix(matrix: sparse.spmatrix) -> Solve:
    """Factor one symmetric positive definite matrix."""
    upper = sparse.triu(matrix, format="csc")
    upper.sum_duplicates()
    columns = np.repeat(np.arange(upper.shape[0]), np.diff(upper.indptr))
    return Cholesky(upper.indices, columns, upper.shape[0]).factor(upper.data)
