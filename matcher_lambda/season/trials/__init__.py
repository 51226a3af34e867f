"""Matching a finished run again with something changed. A trial is no run, and changes nothing."""
