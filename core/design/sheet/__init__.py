"""Stage 1: the directions and widths of a smooth sheet, which has no bands to fork or join."""
