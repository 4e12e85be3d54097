"""`minimum_distance`: the least Hamming weight of a nonzero codeword."""
