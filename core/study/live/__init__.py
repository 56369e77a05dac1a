"""Quick answers, for while the user edits."""
