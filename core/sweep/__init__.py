"""One job run over starting fields and ranges of its settings, and the runs ranked."""
