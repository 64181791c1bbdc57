"""Other parsers' analyses turned into chunks, by ordered rules."""
