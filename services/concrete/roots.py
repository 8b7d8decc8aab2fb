"""Roots of many rising functions at once."""

from collections.abc import Callable

import numpy as np

from services.model.arrays import Floats, Ints

_STEPS_PER_ROUND = 6
_ROUNDS = 30


def find_roots(
    residuals: Callable[[Ints | slice], Callable[[Floats], Floats]],
    bracket: tuple[Floats, Floats],
    at_bracket: tuple[Floats, Floats],
    *,
    tolerance: Floats,
) -> Floats:
    """Regula falsi with the Anderson-Björck weights, so each root stays bracketed.

    `residuals(index)` gives the function for some of the problems. Each round drops those that
    are solved, and ends with a bisection, which bounds the work on flat stretches. Without a change of sign in the
    bracket, the answer is its nearer end.
    """
    (low, high), (at_low, at_high) = bracket, at_bracket
    crossing = (at_low < 0) & (at_high > 0)
    far, near = (np.where(crossing, end, np.where(at_low >= 0, low, high)) for end in bracket)
    at_far, at_near = np.where(crossing, at_low, -1.0), np.where(crossing, at_high, 1.0)
    roots, unsolved = np.empty_like(near), np.arange(near.size)
    residual = residuals(slice(None))
    for round_number in range(_ROUNDS):
        for step in range(_STEPS_PER_ROUND):
            trial = near - (near - far) * (0.5 if round_number and not step else at_near / (at_near - at_far))
            at_trial = residual(trial)
            crossed = (at_trial > 0) != (at_near > 0)
            shrink = np.minimum(1 - at_trial / at_near, 1)
            at_far = np.where(crossed, at_near, at_far * np.where(shrink > 0.01, shrink, 0.5))
            far, near = np.where(crossed, near, far), trial
            at_near = np.where(at_trial == 0, -1e-30, at_trial)
        roots[unsolved] = near
        left = np.flatnonzero((np.abs(at_near) > tolerance[unsolved]) & (np.abs(near - far) > 1e-14))
        if not left.size:
            break
        unsolved, far, near, at_far, at_near = (values[left] for values in (unsolved, far, near, at_far, at_near))
        residual = residuals(unsolved)
    return roots
