"""The frame solver, and the design forces that follow from it."""
