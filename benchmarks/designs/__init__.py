"""Ordinary parts, designed with stripes that cross and are trimmed."""
