"""From a design to solids, flat patterns and their files. Lengths are in metres until written."""
