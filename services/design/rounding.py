"""Sizes as a builder measures them."""

import math

_HAIR = 1e-6  # of a step


def round_up(value: float, step: float) -> float:
    return float(math.ceil(value / step - _HAIR) * step)


def round_down(value: float, step: float) -> float:
    return float(math.floor(value / step + _HAIR) * step)
