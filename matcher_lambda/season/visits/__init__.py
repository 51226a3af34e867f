"""Before the match: candidates apply to programs, and book their visit days."""
