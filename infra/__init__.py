"""What an operator runs: the command line and the local stack. The commands are public."""
