"""Parametric studies: from a study file to cases, and from cases to stored solutions."""
