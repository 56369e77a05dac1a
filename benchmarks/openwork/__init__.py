"""Openwork against targets, CalculiX and a slicer. `python -m openwork` writes the tables."""
