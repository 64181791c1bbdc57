"""Tronçon, a chunker for raw French."""
