"""Tables of proteins by runs, as search engines and people write them, and lists of preys."""
