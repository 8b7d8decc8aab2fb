"""Figures as SVG, written directly: a plotting library would cost more than the rest of the report."""
