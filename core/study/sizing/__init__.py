"""Jobs whose sizes the run chooses, and the plain walls that a design is compared with."""
