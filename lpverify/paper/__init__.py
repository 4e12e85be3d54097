"""Q, U and S, and the maps between them.

The paper is "Polytope Representations for Linear-Programming Decoding of Non-Binary Linear Codes", by
Skachek, Flanagan, Byrne and Greferath. To find one of its equations or theorems, search this folder for its
number: it opens one line, which states it, beside the code. docs/architecture.md has a table.
"""
