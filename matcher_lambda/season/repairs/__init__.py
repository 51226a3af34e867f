"""What the council does when people or entries have been mixed up."""
