"""The lighter part of reports/facets: its families against our lists, and its certificates."""

import pytest

import lpverify
from benchmarks.facets_families import binary_images, rosnes_helmling, simplices


def listed(q, weight):
    return set(lpverify.facets(ring=f"GF({q})", weight=weight).classes[0].inequalities())


@pytest.mark.parametrize(("p", "weight"), [(5, 3), (5, 5), (7, 3)])
def test_the_families_of_rosnes_and_helmling_are_the_facets(p, weight):
    assert listed(p, weight) == simplices(p, weight).union(*rosnes_helmling(p, weight).values())


def test_the_binary_images_give_some_facets_over_gf8():
    assert simplices(8, 3) | binary_images(3, 3) < listed(8, 3)


@pytest.mark.parametrize(
    ("name", "count"), [("gf5_weight_4", 1020), ("gf7_weight_3", 2667), ("gf8_weight_3", 2740)]
)
def test_a_published_certificate(root, name, count):
    """The counts are those of Normaliz."""
    assert lpverify.verify(root / f"reports/facets/{name}.cert.json")["classes"][0]["facets"] == count
    assert f"{count:,} |" in (root / "reports/facets/README.md").read_text("utf-8")
