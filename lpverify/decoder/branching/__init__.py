"""Branch and cut: the cheapest codeword in a box of allowed symbols, with a tree that proves it.

`tree_search` grows the tree of a `problem`, and `forest` keeps it. The bound at a node comes from
`cut_bounds`, or from the caller: the minimum distance and the LP decoder each bring their own.
docs/formats/trees.md has the argument.
"""
