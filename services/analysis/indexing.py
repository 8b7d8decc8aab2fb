"""Index arithmetic that the solver's modules share."""

import numpy as np
from scipy import sparse

from services.model.arrays import Floats, Ints


def rows_of(items: Ints, height: int = 6) -> Ints:
    """[items, height]: the rows that each item takes in a matrix with `height` rows per item."""
    return height * items[:, None] + np.arange(height)


def ragged(counts: Ints) -> tuple[Ints, Ints]:
    """Repeats each index by its count. Returns the index and the number of the repetition."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def summed(values: Floats, labels: Ints, count: int) -> Floats:
    """Sums the first axis of `values` by label."""
    adding = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))), (count, len(labels)))
    total: Floats = adding @ values.reshape(len(labels), int(np.prod(values.shape[1:])))
    return total.reshape(count, *values.shape[1:])


def greatest(values: Floats, labels: Ints, count: int) -> Floats:
    """The greatest of non-negative `values` by label."""
    result = np.zeros((count, *values.shape[1:]))
    np.maximum.at(result, labels, values)
    return result


def block_matrix(blocks: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """A sparse matrix of dense `blocks` [n, height, width] at `rows` [n, height] and `columns` [n, width]."""
    block, row, column = np.nonzero(blocks)
    return sparse.csr_array((blocks[block, row, column], (rows[block, row], columns[block, column])), shape)


def weighted_gram(rows: sparse.csr_array, weights: Floats) -> sparse.csr_array:
    """Bᵀ·diag(weights)·B."""
    return sparse.csr_array(rows.T @ (sparse.diags_array(weights) @ rows))
