"""`mechinot serve`: the whole system on one machine, kept in one folder. Internal."""
