"""The decoding polytope Q̄: its vertices, its facets, and whether a formulation has it as projection."""
