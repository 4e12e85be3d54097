"""Exact linear programming, guided by floating-point solvers."""
