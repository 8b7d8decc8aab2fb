"""Loads from the brief and the file, and the rules that combine them."""
