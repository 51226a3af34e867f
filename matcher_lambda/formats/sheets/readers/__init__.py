"""From tables to rosters, programs' reports and lists of programs."""
