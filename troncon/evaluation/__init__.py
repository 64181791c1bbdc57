"""Gold, its alignment with a text, and scores."""
