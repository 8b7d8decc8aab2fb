"""Reinforced-concrete clauses as pure functions on arrays."""
