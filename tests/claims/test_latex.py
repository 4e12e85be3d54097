"""The LaTeX fragment compiles with no package, and a user's text stays text in it."""

import json
import subprocess

import pytest

from lpverify import load_case, make_case
from lpverify.claims.report.latex_report import latex_fragment
from lpverify.claims.subject import Settings
from lpverify.claims.verdicts import check_case
from tests.support import needs

TEXT = r"""\input{none} \end{document} 50% $x^^41$ a_b&c #1 ~ <|> "--" [é] 码"""
DOCUMENT = r"\documentclass{article}\begin{document}\input{fragment}\par The end.\end{document}"


def fragment(case):
    return latex_fragment(check_case(case, Settings(evidence="theorem")))


def compiled(text, folder):
    (folder / "fragment.tex").write_text(text, encoding="ascii")
    (folder / "paper.tex").write_text(DOCUMENT)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=60)
    assert run.returncode == 0, run.stdout
    return run.stdout


def test_the_fragment_has_the_statement_h_the_verdicts_and_the_point():
    text = fragment(make_case("Z4", [[1, 2, 0], [0, 2, 3]]))
    assert "$U$ as printed admits points that $Q$ does not" in text
    assert "1 & 2 & 0 \\\\\n0 & 2 & 3" in text
    assert "projection of $Q$ & refuted" in text and "at this point of $U$ as printed" in text
    assert all(f"From ${a}$ to ${b}$" in text for a, b in ("QU", "UQ", "QS", "SQ"))


@needs("pdflatex")
@pytest.mark.parametrize("name", ["gf4_hamming", "z4_long", "m2_gf2", "zero_matrix"])
def test_it_compiles_within_the_margins(root, tmp_path, name):
    log = compiled(fragment(load_case(root / f"cases/{name}.json")), tmp_path)
    assert "Overfull" not in log


@needs("pdflatex")
@needs("pdftotext")
def test_a_users_text_prints_as_itself(tmp_path):
    case = {"name": "a_b&c%", "description": TEXT, "ring": "GF(2)[u]/(u^2)", "H": [[1, 1]]}
    (tmp_path / "case.json").write_text(json.dumps(case))
    compiled(fragment(load_case(tmp_path / "case.json")), tmp_path)
    printed = subprocess.check_output(["pdftotext", tmp_path / "paper.pdf", "-"], text=True)
    for piece in [r"\input{none}", r"\end{document}", "50%", "$x^^41$", "#1", "[U+7801]", "The end."]:
        assert piece in printed
