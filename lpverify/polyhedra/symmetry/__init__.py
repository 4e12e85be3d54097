"""Permutation groups, their orbits, and the automorphisms of graphs."""
