"""The trusted base: replays certificates with the standard library alone.

It imports nothing from the rest of lpverify and rebuilds the formulations in its own code. That repetition
is the point. Read in this order: reading, algebra, linear, formulations, points, remarks, theorems, claims,
main. That replays a certificate of `check` that cites theorems. The other modules are loaded only when
needed: cones, direct and classes for direct evidence, and the rest for the other kinds of certificate.
"""
