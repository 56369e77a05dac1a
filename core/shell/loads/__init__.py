"""Loads, one kind a file, behind the protocol in `base`."""
