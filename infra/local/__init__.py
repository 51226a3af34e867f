"""The whole system on this machine: moto for S3, and one loopback server for the rest."""
