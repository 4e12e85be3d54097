"""Exact enumeration of vertices, rays and facets."""
