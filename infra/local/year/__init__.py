"""A generated year, played through the API by the council, the programs and the candidates."""
