"""The machinery of long work in the matcher Lambda. Each job's own code is with its feature."""
