"""Timber clauses as pure functions on arrays."""
