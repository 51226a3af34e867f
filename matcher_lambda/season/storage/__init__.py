"""The bucket, its keys, and the refusals that any layer can raise."""
