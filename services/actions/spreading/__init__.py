"""Tributary areas, and the surfaces that members span."""
