"""The shell against values computed elsewhere. `python -m verification` prints the table."""
