"""The order of the packages. docs/architecture.md shows the same order."""

import ast
import re
from collections import Counter

import pytest

# A package imports only from the levels below its own.
LEVELS = [
    ["cli"],
    ["claims", "exporting"],
    ["decoder.simulation", "decoder.distances"],
    ["decoder.decoding", "decoder.minimum_distance"],
    ["decoder.branching", "decoder.channels", "decoder.column_symmetry", "decoder.small_codes"],
    ["projection.comparison", "projection.pseudocodewords"],
    ["projection.facets", "projection.by_row", "projection.members"],
    ["paper"],
    ["rows"],
    ["inputs"],
    ["certificates", "reporting"],
    ["formats"],
    ["algebra", "polyhedra"],
    ["runtime", "checker"],
    ["claim_table", "limits"],
    ["errors"],
    ["wording"],
]
LEVEL_OF = {package: level for level, packages in enumerate(LEVELS) for package in packages}


@pytest.fixture(scope="module")
def modules(root):
    paths = (root / "lpverify").rglob("*.py")
    return {".".join(path.relative_to(root).with_suffix("").parts): path for path in paths}


def package_of(module):
    """None for a name at the top of `lpverify`, and for a folder that holds only other packages."""
    parts = module.split(".")[1:]
    return next((name for name in (".".join(parts[:2]), ".".join(parts[:1])) if name in LEVEL_OF), None)


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 0:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_every_module_has_a_level(modules):
    homeless = [name for name, path in modules.items() if not package_of(name) and path.stem[0] != "_"]
    assert homeless == []


def test_imports_go_down(modules):
    upward = []
    for name, path in modules.items():
        for target in imported_by(path):
            importer, imported = package_of(name), package_of(target)
            if not target.startswith("lpverify.") or None in (importer, imported) or importer == imported:
                continue
            if LEVEL_OF[imported] <= LEVEL_OF[importer]:
                upward.append(f"{name} imports {target}")
    assert upward == []


def test_no_two_modules_share_a_name(modules):
    """The checker is a program of its own, and repeats the prover's subjects on purpose."""
    names = Counter(path.stem for name, path in modules.items() if package_of(name) != "checker")
    assert [name for name, count in names.items() if count > 1] == ["__init__"]


def test_the_architecture_page_shows_this_order(root):
    page = (root / "docs/architecture.md").read_text(encoding="utf-8")
    table = page.partition("| package | job |")[2].partition("\n\n")[0]
    first_cells = re.findall(r"^\| (`.*?) \|", table, re.MULTILINE)
    assert [re.findall("`(.*?)`", cell) for cell in first_cells] == LEVELS


def test_the_architecture_page_names_files_that_are_there(root):
    page = (root / "docs/architecture.md").read_text(encoding="utf-8")
    folders = [root, root / "lpverify", root / "lpverify/paper"]
    named = re.findall(r"`([\w/]+\.(?:pyi?|v))`", page)
    assert [name for name in named if not any((folder / name).exists() for folder in folders)] == []
