"""What a person reads: the survey of a corpus, its page, and explanations."""
