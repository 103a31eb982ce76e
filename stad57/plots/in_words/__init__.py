"""A figure in words, read off its matplotlib artists: `panels` finds what is drawn, and `shapes` words its numbers."""
