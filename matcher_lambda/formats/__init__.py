"""Documents and spreadsheets, in and out. Internal: import from `matcher_lambda`."""
