"""One module per method. Each has ``score(study, **options)``, which returns the standard scores table."""
