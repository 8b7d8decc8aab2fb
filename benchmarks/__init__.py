"""Benchmarks. They report figures and assert no timing."""
