"""Which checks a concrete member needs, and running them on batches of members."""
