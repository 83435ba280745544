"""Times certlat beside its peers on seeded inputs, checks every answer, and prints Markdown."""
