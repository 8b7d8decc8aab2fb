"""How much input one job may bring."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    model_bytes: int = 500_000_000
    unzipped_bytes: int = 1_000_000_000
    brief_bytes: int = 10_000_000
    brief_depth: int = 20
    brief_aliases: int = 200
    force_rows: int = 1_000_000
    members: int = 100_000
    load_cases: int = 1_000
    combinations: int = 20_000  # those that are listed one by one: the file's own, and nonlinear ones
