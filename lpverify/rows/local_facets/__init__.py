"""The facets of P_j, the polytope of one row of H. docs/facets.md explains the method."""
