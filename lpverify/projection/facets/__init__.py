"""`facets`: the inequalities of each class of row, as a result, a certificate and a report."""
