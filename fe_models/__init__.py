"""Meshes, materials, contact and the solver. Importing the package loads no FE library."""
