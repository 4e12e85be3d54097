"""`decode`: the LP decoder, with and without redundant checks, and the most likely codeword."""
