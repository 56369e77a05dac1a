"""Sparse Cholesky factorisation: CHOLMOD through cvxopt, or SuperLU where that is missing."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .arrays import Floats, Ints

try:
    import cvxopt
    from cvxopt import cholmod
except ImportError:
    cvxopt = None

Solve: TypeAlias = Callable[[Floats], Floats]


class NotPositiveDefinite(ArithmeticError):
    pass


class Cholesky:
    """Factors symmetric or Hermitian matrices of one pattern: their upper triangle, by columns.

    CHOLMOD would copy a lower one once more. The ordering is found once. A `Solve` holds until the
    next call of `factor`.
    """

    def __init__(self, rows: Ints, columns: Ints, size: int) -> None:
        self.rows, self.columns, self.size = rows, columns, size
        self._matrix: Any = None
        self._factor: Any = None

    def twin(self) -> "Cholesky":
        """With a factor of its own. Making the matrix takes as long as factoring it."""
        other = Cholesky(self.rows, self.columns, self.size)
        other._matrix = self._matrix
        return other

    def factor(self, values: Floats) -> Solve:
        if not np.isfinite(values).all():
            raise NotPositiveDefinite
        if self.size == 0:
            return np.copy
        return self._superlu(values) if cvxopt is None else self._cholmod(values)

    def matrix(self, values: Floats) -> sparse.csc_matrix:
        """The whole symmetric matrix."""
        upper = sparse.csc_matrix((values, (self.rows, self.columns)), shape=(self.size,) * 2)
        return (upper + sparse.triu(upper, 1).T.conj()).tocsc()

    def diagonal(self, columns: Ints) -> Ints:
        """Where these columns have it among the values."""
        return np.searchsorted(self.columns, columns.astype(self.columns.dtype), "right") - 1

    def _cholmod(self, values: Floats) -> Solve:
        if self._matrix is None:
            rows, columns = (cvxopt.matrix(i.astype(np.int64)) for i in (self.rows, self.columns))
            self._matrix = cvxopt.spmatrix(cvxopt.matrix(values), rows, columns, (self.size,) * 2)
            del rows, columns
        else:
            self._matrix.V = cvxopt.matrix(values)
        if self._factor is None:
            # The supernodal form is LLᵀ, which fails on an indefinite matrix; LDLᵀ would not.
            cholmod.options["supernodal"] = 2
            self._factor = cholmod.symbolic(self._matrix, uplo="U")
        try:
            cholmod.numeric(self._matrix, self._factor)
        except ArithmeticError:
            raise NotPositiveDefinite from None

        dtype = values.dtype

        def solve(right: Floats) -> Floats:
            answer = cvxopt.matrix(np.ascontiguousarray(right, dtype=dtype))
            cholmod.solve(self._factor, answer)
            return np.asarray(answer).reshape(right.shape)

        return solve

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
