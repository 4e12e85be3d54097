"""Exhaustive methods, for a code with few words or few syndromes, and the choice between them and a tree.

docs/formats/exhaustive.md has the argument of their certificates.
"""
