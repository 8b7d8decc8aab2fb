"""Slabs and walls: what carries them, and how their loads get down."""
