"""The `mechinot` command. Its arguments and flags are public; these modules are internal."""
