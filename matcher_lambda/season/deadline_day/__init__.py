"""Closing, sealing, running the match and releasing it."""
