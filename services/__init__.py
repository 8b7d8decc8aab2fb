"""The engineering and the reports."""
