"""Costs, received words and transition matrices."""
