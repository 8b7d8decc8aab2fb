"""Design forces from a CSV or XLSX table, as people and spreadsheets save it."""

from services.brief.force_table.reader import read_force_table

__all__ = ["read_force_table"]
