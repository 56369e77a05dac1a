"""Stage 2: from a smooth sheet to the level set of real bands."""
