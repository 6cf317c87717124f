"""Moments, rotations, bolt forces and strains, read from a converged state."""
