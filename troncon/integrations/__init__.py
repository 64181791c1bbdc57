"""Tronçon inside other libraries."""
