"""Opening a season, its settings, and importing its programs."""
