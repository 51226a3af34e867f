"""Putting a whole market into a season."""
