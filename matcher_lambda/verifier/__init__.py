"""Checks a result by reading the paper literally. It shares no logic with the matcher. Internal."""
