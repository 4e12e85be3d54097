"""The kinds of evidence that the provers gather."""
