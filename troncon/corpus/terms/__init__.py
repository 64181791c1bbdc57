"""The terms of a corpus: candidates, their counts, their rank and their dictionary form."""
