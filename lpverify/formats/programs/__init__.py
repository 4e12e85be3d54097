"""Linear programs and polyhedra: LP, MPS, .ine and .ext files."""
