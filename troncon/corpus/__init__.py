"""What people chunk a corpus for: its terms, and every match of a pattern."""
