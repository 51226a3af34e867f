"""After the release: the seats left, offers, and seats given up. The official result stays."""
