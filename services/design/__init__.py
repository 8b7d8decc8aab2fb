"""The search for sections, joints and bars that pass."""
