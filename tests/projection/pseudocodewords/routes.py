"""Make small examples take the routes that are meant for large ones."""

from lpverify.polyhedra.enumeration import orbit_walk
from lpverify.projection.pseudocodewords import vertex_orbits

QUICK_RAYS = orbit_walk.quick_rays
LEVELS = {"plain": 0, "lifting": 0, "section": 1, "deep": 3}


def force(monkeypatch, route):
    """With "section" the first tangent cone is walked, and with "deep" the first of three levels."""
    large = {}

    def quick_rays(cone, symmetries, budget, checkpoint):
        if len(large) < LEVELS[route] and len(cone.span) > 1:
            large.setdefault(len(cone.span), cone.facets.tobytes())
        if large.get(len(cone.span)) == cone.facets.tobytes():
            return None
        return QUICK_RAYS(cone, symmetries, budget, checkpoint)

    monkeypatch.setattr(vertex_orbits, "is_worth_lifting", lambda _: route == "lifting")
    monkeypatch.setattr(orbit_walk, "quick_rays", quick_rays)


def walk_formulations(monkeypatch):
    """Give up the one double description of a whole formulation at once, however few its symmetries."""
    monkeypatch.setattr(orbit_walk, "SMALL_CONE", 0)
    monkeypatch.setattr(orbit_walk, "ENOUGH_SYMMETRY", 1)
    monkeypatch.setattr(orbit_walk, "patience", lambda symmetries: 10**10)
