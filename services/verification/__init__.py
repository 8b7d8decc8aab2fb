"""Which checks each member and joint needs, running them, and the verdict."""
