"""Text to sentences, tokens, and every reading of each token."""
