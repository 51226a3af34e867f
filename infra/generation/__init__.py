"""Synthetic markets and seasons. Everything here says that it is generated."""
