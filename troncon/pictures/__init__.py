"""Pictures of chunks: words on a line, and a labelled bar under each chunk."""
