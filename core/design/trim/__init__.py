"""Stage 3: moving the edges of laid bands, so that they may end, merge and join."""
