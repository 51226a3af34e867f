"""The software's version. Every run records it."""

VERSION = "0.2.0"
