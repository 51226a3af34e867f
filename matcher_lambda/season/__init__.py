"""A season's life in S3: access, roster, submissions, jobs and release. Internal."""
