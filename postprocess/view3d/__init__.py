"""The deformed joint in 3D: the viewer, and the stills of the report."""
