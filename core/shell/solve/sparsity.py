"""Where stiffness entries go: first into 6 × 6 blocks between nodes, then onto the unknowns."""

from collections.abc import Iterable, Sequence
from copy import copy
from hashlib import sha256
from weakref import WeakValueDictionary

import numpy as np
from scipy import sparse

from ...numerics.arrays import Floats, Ints, scatter
from ...numerics.cholesky import Cholesky
from .freedoms import Freedoms

_IN_BLOCK = np.arange(36).reshape(6, 6)


class NodalPattern:
    """The blocks that the prisms fill, and those between the loads' pairs of nodes."""

    def __init__(self, triangles: Ints, load_pairs: Sequence[Ints], nodes: int, chunk: int) -> None:
        """The triangles' stiffness is to come in chunks of this many."""
        corners = triangles.astype(np.int64)
        groups = [(corners[:, :, None] * nodes + corners[:, None]).ravel()]
        groups += [pairs[:, 0].astype(np.int64) * nodes + pairs[:, 1] for pairs in load_pairs]
        # A node in a gap has no piece, but needs its diagonal.
        groups.append(np.arange(nodes, dtype=np.int64) * (nodes + 1))
        keys, block = np.unique(np.concatenate(groups), return_inverse=True)
        prisms, *loads, _ = np.split(block, np.cumsum([len(group) for group in groups])[:-1])
        ones, each = np.ones(len(prisms)), np.arange(len(prisms) + 1)
        self._sum = sparse.csc_matrix((ones, prisms, each), (len(keys), len(prisms)))
        self.chunks = [slice(start, start + chunk) for start in range(0, len(triangles), chunk)]
        self._sums = [
            _summing(prisms[9 * each.start : 9 * each.stop], len(keys)) for each in self.chunks
        ]
        self._loads = [(36 * start[:, None, None] + _IN_BLOCK[:3, :3]).ravel() for start in loads]
        self.rows, self.columns = np.divmod(keys, nodes)
        self._starts = np.searchsorted(self.rows, np.arange(nodes + 1))
        self.size, self._keys = 6 * nodes, keys
        own_block = np.flatnonzero(self.rows == self.columns)
        self.diagonal = (36 * own_block[:, None] + _IN_BLOCK.diagonal()).ravel()

    def assemble(
        self, chunks: Iterable[Floats], geometric: Floats, loads: Sequence[Floats]
    ) -> Floats:
        """`geometric` (pieces, 3, 3, 2, 2) acts alike on each axis."""
        blocks = np.zeros((len(self.rows), 36))
        for (where, summing), stiffness in zip(self._sums, chunks, strict=False):
            blocks[where] += summing @ stiffness.reshape(-1, 36)
        for corner, entries in zip(
            (0, 3, 18, 21), (self._sum @ geometric.reshape(-1, 4)).T, strict=True
        ):
            for axis in range(3):
                blocks[:, corner + 7 * axis] += entries
        values = blocks.ravel()
        for index, blocks in zip(self._loads, loads, strict=True):
            if len(index):
                values += np.bincount(index, blocks.ravel(), len(values))
        return values

    def add(self, values: Floats, pairs: Ints, blocks: Floats) -> None:
        """Add blocks (k, 6, 6) to `values`, between nodes that share a piece."""
        keys = pairs[:, 0].astype(np.int64) * (self.size // 6) + pairs[:, 1]
        where, which = np.unique(np.searchsorted(self._keys, keys), return_inverse=True)
        values.reshape(-1, 6, 6)[where] += scatter(which, blocks, len(where))

    def matrix(self, values: Floats) -> sparse.bsr_matrix:
        blocks = values.reshape(-1, 6, 6), self.columns, self._starts
        return sparse.bsr_matrix(blocks, shape=(self.size, self.size))


def _summing(blocks: Ints, count: int) -> tuple[Ints | slice, sparse.csc_matrix]:
    """The distinct ones among these blocks, and the matrix that sums onto them."""
    used = np.bincount(blocks, minlength=count) > 0
    pattern = (np.cumsum(used) - 1)[blocks], np.arange(len(blocks) + 1)
    matrix = sparse.csc_matrix((np.ones(len(blocks)), *pattern), (used.sum(), len(blocks)))
    return slice(None) if used.all() else np.flatnonzero(used), matrix


class ReducedPattern:
    """The upper triangle of Zᵀ K Z, for the supports' Jacobian Z."""

    def __init__(self, nodal: NodalPattern, freedoms: Freedoms) -> None:
        self.nodal = nodal
        self._first: ReducedPattern | None = None  # of its twins, which keep it in use
        entries = nodal.matrix(np.arange(36 * len(nodal.rows), dtype=np.int32)).tocsr()
        # K is symmetric, so its rows serve as the columns that Cholesky wants.
        lengths, second = np.diff(entries.indptr), entries.indices
        column = freedoms.column.astype(np.int32)
        columns, rows = np.repeat(column, lengths), column[second]
        plain = np.flatnonzero((rows >= 0) & (rows <= columns))
        self._plain = entries.data[plain].astype(np.intp)
        count = freedoms.count
        jacobian = freedoms.jacobian(freedoms.start(), 0.0)
        tied = (np.diff(jacobian.indptr) > 0) & (freedoms.column < 0)
        self._target: Ints | None = None
        if not tied.any():
            self.cholesky = Cholesky(rows[plain], columns[plain], count)
            return

        first = np.repeat(np.arange(nodal.size), lengths)
        source = np.flatnonzero(tied[first] | tied[second])
        which, left = _row_entries(jacobian, first[source])
        source = source[which]
        which, right = _row_entries(jacobian, second[source])
        source, left = source[which], left[which]
        upper = jacobian.indices[right] <= jacobian.indices[left]
        self._source, self._left, self._right = (
            entries.data[source[upper]],
            left[upper],
            right[upper],
        )
        own = [np.tril_indices(tie.count) for tie in freedoms.ties]
        keys = [
            columns[plain].astype(np.int64) * count + rows[plain],
            jacobian.indices[self._left].astype(np.int64) * count + jacobian.indices[self._right],
            *(
                (s.start + i.astype(np.int64)) * count + s.start + j
                for (i, j), s in zip(own, freedoms.slices, strict=True)
            ),
        ]
        every = np.concatenate(keys)
        order = np.argsort(every, kind="stable")  # quick, as most are in order already
        new = np.diff(every[order], prepend=-1) > 0
        unique, self._target = every[order[new]], np.empty_like(order)
        self._target[order] = np.cumsum(new) - 1
        self.cholesky = Cholesky(unique % count, unique // count, count)

    def twin(self) -> "ReducedPattern":
        """The same pattern, with a factorisation of its own."""
        other = copy(self)
        other.cholesky, other._first = self.cholesky.twin(), self._first or self
        return other

    def reduce(self, values: Floats, jacobian: sparse.csr_matrix, own: Sequence[Floats]) -> Floats:
        """`own` holds a further symmetric block for each support's own unknowns."""
        if self._target is None:
            return values[self._plain]
        tied = values[self._source] * jacobian.data[self._left] * jacobian.data[self._right]
        blocks = [block[np.tril_indices(len(block))] for block in own]
        return np.bincount(self._target, np.concatenate([values[self._plain], tied, *blocks]))


_IN_USE: WeakValueDictionary[bytes, ReducedPattern] = WeakValueDictionary()


def shared_pattern(
    triangles: Ints, load_pairs: Sequence[Ints], chunk: int, freedoms: Freedoms
) -> ReducedPattern:
    """The reduced pattern. It reuses the ordering of an equal one from another case or design."""
    jacobian, digest = freedoms.jacobian(freedoms.start(), 0.0), sha256()
    sizes = np.array([chunk, *(tie.count for tie in freedoms.ties)])
    for each in (sizes, triangles, freedoms.column, jacobian.indptr, jacobian.indices, *load_pairs):
        digest.update(str(each.shape).encode() + each.tobytes())
    if (first := _IN_USE.get(key := digest.digest())) is None:
        nodal = NodalPattern(triangles, load_pairs, len(freedoms.column) // 6, chunk)
        first = _IN_USE.setdefault(key, ReducedPattern(nodal, freedoms))
    return first.twin()


def _row_entries(matrix: sparse.csr_matrix, rows: Ints) -> tuple[Ints, Ints]:
    """For every stored entry in these rows: which of `rows` holds it, and its place in `data`."""
    counts = np.diff(matrix.indptr)[rows]
    which = np.repeat(np.arange(len(rows)), counts)
    return which, matrix.indptr[rows][which] + np.arange(len(which)) - (counts.cumsum() - counts)[
        which
    ]
