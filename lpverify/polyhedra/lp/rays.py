"""Points along the ray of an unbounded LP."""

from flint import fmpq

from lpverify.polyhedra.lp.bounded import Unbounded
from lpverify.polyhedra.system import Rational, Vector, dot


def along_ray(answer: Unbounded, objective: Vector, target: Rational) -> Vector:
    """The first point of the ray at which `objective`, which grows along it, is at least `target`."""
    distance = max(fmpq(), fmpq(target - dot(objective, answer.point)) / dot(objective, answer.ray))
    point = {v: answer.point.get(v, 0) + distance * answer.ray.get(v, 0) for v in answer.point | answer.ray}
    return {v: value for v, value in point.items() if value}
