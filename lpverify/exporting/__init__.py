"""Files for other programs: `export`, and copies of the examples and of the checker."""
