"""A season's own record and settings, with its links, tickets and log."""
