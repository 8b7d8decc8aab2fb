"""Immutable data that every stage shares. Units are N, mm and MPa."""
