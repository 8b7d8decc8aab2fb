"""The tables that hold the truth about jobs, on SQLite or PostgreSQL."""
