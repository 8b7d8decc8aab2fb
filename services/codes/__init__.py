"""The code profiles and material grades, as data."""
