"""The guarantees of the LP decoder of a long code, and the search for its worst pseudocodewords."""
