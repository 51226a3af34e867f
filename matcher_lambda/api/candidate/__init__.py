"""What a candidate can do, one module for each of their tasks."""
