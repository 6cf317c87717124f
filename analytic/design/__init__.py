"""Sizing a plate and its bolts by a design procedure."""
