"""JUnit XML for CI servers: a suite for each case, and a test for each claim."""

from collections.abc import Sequence
from xml.etree import ElementTree

from lpverify.claims.check_result import CaseOutcome


def _legal(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return "".join(character if character.isprintable() else " " for character in text)


def render(outcomes: Sequence[CaseOutcome]) -> str:
    root = ElementTree.Element("testsuites", name="lpverify")
    for name, claims, _, error, checked in outcomes:
        suite = ElementTree.SubElement(root, "testsuite", name=_legal(name))
        if error is not None:
            test = ElementTree.SubElement(suite, "testcase", classname=_legal(name), name="check")
            ElementTree.SubElement(test, "error", message=_legal(error))
        for claim, result in claims.items():
            test = ElementTree.SubElement(suite, "testcase", classname=_legal(name), name=claim)
            message = _legal(f"{result.verdict}: {result.basis}")
            if not result.as_expected:
                ElementTree.SubElement(test, "failure", message=f"expected {result.expected}, got {message}")
            elif result.verdict == "undecided" and result.expected is None:
                ElementTree.SubElement(test, "skipped", message=message)
            ElementTree.SubElement(test, "system-out").text = message
        for claim, expected in checked.untested.items() if checked else ():
            test = ElementTree.SubElement(suite, "testcase", classname=_legal(name), name=claim)
            ElementTree.SubElement(test, "skipped", message=f"expected {expected}, but not tested")
    counted = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for element in (root, *root):
        for attribute, tag in counted.items():
            element.set(attribute, str(sum(1 for _ in element.iter(tag))))
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"
