"""The trusted base: replays certificates with the standard library alone.

It imports nothing from the rest of lpverify and rebuilds the formulations in its own code. That repetition
is the point. Read in this order: reading, algebra, linear, cones, formulations, points, direct, theorems,
remarks, claims, main. The other modules replay other kinds of certificate, and are loaded only for them.
"""
