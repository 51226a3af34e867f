"""The long work that runs in the matcher Lambda. Any job can die at any step and be run again."""
