"""Which checks a timber member needs, and running them."""
