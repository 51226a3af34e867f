"""Programs' messages to candidates, and the council's mailings."""
