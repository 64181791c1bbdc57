"""Chunks, sentences and documents: as objects for callers, and as arrays for speed."""
