"""Read a roster, a report or a market from whichever kind of file it came in."""
