"""The brief: its schema, its reader and member selection."""
