"""Moments from curves, comparisons, plots, 3D views and reports."""
