"""After the release: who sits where now, confirmations and offers. The official result stays."""
