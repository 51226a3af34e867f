"""The basics of any input: files, text, ids, limits and problems."""
