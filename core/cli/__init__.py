"""The command line, its report picture, and the worker that Blender starts."""
