"""Bars and sizes of concrete members."""
