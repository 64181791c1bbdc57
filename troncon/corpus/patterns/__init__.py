"""Patterns over chunks and words: their notation, and their matches on the paths of a lattice."""
