"""One module per file format: from files to plain tables and searches, and back. No statistics."""
