"""Rings and their elements, as people write them."""
