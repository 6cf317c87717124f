"""The deformed joint in 3D, made with PyVista."""
