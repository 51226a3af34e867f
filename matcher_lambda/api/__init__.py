"""Thin Flask routes, one module for each role. The routes are public; the modules are internal."""
