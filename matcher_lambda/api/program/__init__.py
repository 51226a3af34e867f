"""What a program's staff can do, one module for each of their tasks."""
