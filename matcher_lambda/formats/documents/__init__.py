"""The typed documents, their rules, and how they join into a market."""
