"""The function behind each command. `troncon` exports the public ones."""
