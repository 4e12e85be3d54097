"""Evidence or a witness for each claim of the paper."""
