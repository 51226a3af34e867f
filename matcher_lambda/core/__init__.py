"""The matching: pure, standard library only, no I/O. Internal: import from `matcher_lambda`."""
