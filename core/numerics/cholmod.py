"""CHOLMOD's matrices and factors, kept by number. Run as a script, it keeps them for its parent.

It imports nothing but cvxopt, so that it starts in a few hundredths of a second.
"""

import struct
import sys
from typing import Any, BinaryIO

if __name__ == "__main__":
    sys.path.append(sys.argv[1])

from cvxopt import cholmod, matrix, spmatrix

PATTERN, FACTOR, SOLVE, FORGET = range(4)
HEADER = struct.Struct("4q")  # the request, two numbers, and the bytes that follow


class Factors:
    def __init__(self) -> None:
        self._matrices: dict[int, Any] = {}
        self._factors: dict[int, Any] = {}

    def pattern(self, pattern: int, size: int, rows: Any, columns: Any, kind: str = "d") -> None:
        self._matrices[pattern] = spmatrix(0, matrix(rows), matrix(columns), (size, size), kind)

    def factor(self, pattern: int, factor: int, values: Any) -> bool:
        """Whether the matrix is positive definite."""
        upper = self._matrices[pattern]
        upper.V = matrix(values)
        if factor not in self._factors:
            # The supernodal form is LLᵀ, which fails on an indefinite matrix; LDLᵀ would not.
            cholmod.options["supernodal"] = 2
            self._factors[factor] = cholmod.symbolic(upper, uplo="U")
        try:
            cholmod.numeric(upper, self._factors[factor])
        except ArithmeticError:
            return False
        return True

    def solve(self, factor: int, size: int, right: Any) -> Any:
        """`right` has one column after another, and so has the answer."""
        answer = matrix(right)
        answer.size = size, len(answer) // size
        cholmod.solve(self._factors[factor], answer)
        answer.size = len(answer), 1
        return answer

    def forget(self, number: int) -> None:
        self._matrices.pop(number, None)
        self._factors.pop(number, None)


def _serve(requests: BinaryIO, answers: BinaryIO) -> None:
    """Until the parent ends, which closes the pipe."""
    factors = Factors()
    while len(header := requests.read(HEADER.size)) == HEADER.size:
        request, first, second, length = HEADER.unpack(header)
        data = memoryview(requests.read(length))
        if request == PATTERN:
            half = length // 2
            factors.pattern(first, second, data[:half].cast("i"), data[half:].cast("i"))
        elif request == FACTOR:
            answers.write(bytes([factors.factor(first, second, data.cast("d"))]))
        elif request == SOLVE:
            answers.write(memoryview(factors.solve(first, second, data.cast("d"))).tobytes())
        else:
            factors.forget(first)
        answers.flush()


if __name__ == "__main__":
    _serve(sys.stdin.buffer, sys.stdout.buffer)
