"""Freeze the portal into static files, check them, and say how to serve them. Internal."""
