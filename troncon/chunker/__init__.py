"""Matching, the lattice, modes, the ranker, chunk file formats and scoring."""
