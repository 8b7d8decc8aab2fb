"""The units of the settings, in bytes and seconds."""

MEGABYTE = 1_000_000
DAY_S = 86_400
