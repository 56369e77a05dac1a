"""Supports that fix or tie unknowns, one kind a file, behind the protocol in `base`."""
