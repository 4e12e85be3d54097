"""The decoding polytope Q̄ of a code: its facets, symmetries, vertices and their pseudodistances."""
