"""A module for each claim. Its `prove(subject, claim)` proposes a verdict, and the checker decides."""
