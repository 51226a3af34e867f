"""The table in which a program's team builds its report together."""
