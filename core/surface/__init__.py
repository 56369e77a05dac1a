"""Triangle meshes: geometry, clean-up, refinement and built-in shapes."""
