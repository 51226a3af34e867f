"""Lapses and later rounds: what the council does to many seats at once, and its mail."""
