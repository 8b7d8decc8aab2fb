"""Timber sections and the fasteners of their joints."""
