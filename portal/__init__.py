"""The Flask app that gets frozen into the site. It holds no season's data. Internal."""
