"""Waiting for what other processes do, on a machine of unknown speed."""

import time

PATIENCE_S = 120


def eventually(condition, *, within=PATIENCE_S, every=0.05):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + within
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {within} s: {condition}"
        time.sleep(every)
    return value
