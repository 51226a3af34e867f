"""Whoever must be told something: the notice is stored here, and delivered later."""
