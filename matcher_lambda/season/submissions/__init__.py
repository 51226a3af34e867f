"""Rankings and preference reports: taking them in, and which revision counts."""
