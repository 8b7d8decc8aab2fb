"""Factors a sparse symmetric positive matrix once, to solve for any number of right-hand sides."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from services.model.arrays import Floats

_LARGEST_BAND = 40_000_000  # entries


class SingularError(Exception):
    """The matrix is not positive definite."""


class Factor:
    """The factor of K + shift·diag(K). Rows without any entry count as having a unit diagonal."""

    def __init__(self, matrix: sparse.csr_array, shift: float = 0.0) -> None:
        diagonal = matrix.diagonal()
        self.scale: Floats = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
        scaling = sparse.diags_array(self.scale)
        scaled = sparse.csr_array(scaling @ matrix @ scaling + shift * sparse.eye_array(len(diagonal)))
        self.solve_scaled = _factorise(scaled) if len(diagonal) else np.copy

    def solve(self, loads: Floats) -> Floats:
        """`loads` is [unknowns, cases]."""
        return self.scale[:, None] * self.solve_scaled(self.scale[:, None] * loads)


def _factorise(matrix: sparse.csr_array) -> Callable[[Floats], Floats]:
    order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
    lower = sparse.tril(matrix[order][:, order], format="coo")
    width = int((lower.row - lower.col).max(initial=0)) + 1
    try:
        if width * len(order) > _LARGEST_BAND:
            options = {"SymmetricMode": True}
            lu = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
            return lambda loads: lu.solve(loads)
        band = np.zeros((width, len(order)), order="F")
        band[lower.row - lower.col, lower.col] = lower.data
        band = linalg.cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)
    except (linalg.LinAlgError, RuntimeError) as error:
        raise SingularError from error
    back = np.argsort(order)
    return lambda loads: linalg.cho_solve_banded((band, True), loads[order], check_finite=False)[back]
