"""The trusted base: it replays certificates with the standard library alone.

It imports nothing from the rest of lpverify, and rebuilds the formulations in its own code. That repetition
is the point. The argument for each format is in docs/formats, in the order and the words of the code.

A function that is named `require_…` or `read_…` raises `Rejected` unless its docstring holds. A `budget` only
stops a replay that is too long. No verdict depends on it, on `prices`, or on a function `_pay_…`: skip them.

To follow a verdict of `check` that cites theorems or gives a witness, read in this order:

    reading              strict JSON, and the errors
    arithmetic           exact sums
    algebra              the ring, H, and the local code of a row
    linear               points that meet constraints, and inequalities that follow from them
    formulations         Q, U and S, equation by equation
    forms                the greatest value of a linear form on a local code
    theorems             the hypotheses of the theorems in Statements.v
    witnesses            refutations
    instances, sizes     runs of Proposition III.1, and the bounds on sizes
    lists                which lists of vertices were replayed
    claims               which evidence each verdict needs
    main                 the command line

The other modules are loaded only for a certificate that needs them. For evidence by vertices, and for direct
evidence, go on with:

    rays                 rows of integers
    double_description   from the inequalities of a cone to its extreme rays
    cones                cones that are given by constraints
    vertex_images        that a list is complete, and that each vertex has an image
    hulls                that a list of facets is complete
    direct, classes      the evidence for one row, and for all

For a list of vertices, go on from `cones` with:

    projection           points of the decoding polytope, and bounds on it
    walk                 that a list of orbits holds every extreme ray
    polyhedra            any polyhedron
    cosines, signals     exact sums of roots of unity, and how symbols are sent
    pseudodistance       the least pseudodistance of a list
    decoding_polytope    the decoding polytope, for vertices_projection and vertices_cone
    vertices             the format

Each other format builds on those. Its last module is the one that `main.FORMATS` names:

    decode               trees, exhaustive, decoding
    minimum distance     trees, exhaustive, automorphisms, hamming
    other distances      automorphisms, distance_claims, distance_points, distance_columns,
                         distance_fractional, distance
    compare              components, sides, comparison_components, comparison
    facets               facets_walk, facets
"""
