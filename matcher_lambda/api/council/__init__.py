"""What a council member can do, one module for each of their tasks."""
