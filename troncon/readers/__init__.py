"""A user's documents, read as passages of text."""
