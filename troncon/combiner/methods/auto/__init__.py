"""`auto`: the ranker's odds, moved by votes whose weights are estimated from the text itself."""
