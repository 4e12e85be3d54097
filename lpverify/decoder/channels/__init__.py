"""Channels, and the costs that they give to a received word."""
