"""The software's version. Every run records it."""

VERSION = "0.3.0"
