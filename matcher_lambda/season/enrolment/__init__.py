"""How candidates get into a season: by registering, by a roster, or one by one."""
