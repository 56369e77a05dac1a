"""The job description, its file format, and running it."""
