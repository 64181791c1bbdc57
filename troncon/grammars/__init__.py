"""The grammar files, their notation, and its compiler to automata."""
