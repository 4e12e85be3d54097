"""The outcome of one checked case as a fragment of LaTeX, to \\input into a paper. It needs no package."""

from lpverify import __version__
from lpverify.claim_table import CLAIMS
from lpverify.claims.report.conclusion import conclusion, formulation_name
from lpverify.claims.report.tex import sum_tex, variable_tex
from lpverify.claims.report.worked_point import worked_point
from lpverify.claims.verdicts import Checked
from lpverify.claims.witnesses import SeparatingPoint
from lpverify.formats.cases.case_file import Case
from lpverify.reporting.latex import as_latex, escape
from lpverify.reporting.markdown import document
from lpverify.reporting.notation import elided
from lpverify.reporting.passages import Heading, Table, within

_MOST_ROWS = 24
_MOST_DIGITS = 36  # in a row of H, with one for each gap
_MOST_COLUMNS = 7  # of a table, which then fits the text of an article
_MOST_VALUES = 24
_PAPER = (
    r"$Q$, $U$ and $S$ are the polytopes of Skachek, Flanagan, Byrne and Greferath, \emph{Polytope "
    r"Representations for Linear-Programming Decoding of Non-Binary Linear Codes} (2008), whose numbers we "
    r"use. They share the variables $f$, and the projection of each is the set of $f$ that it allows. "
    r"$U$-repaired is $U$ with (11) summed over every nonzero symbol."
)


def latex_fragment(checked: Checked) -> str:
    """The statement, H, the verdicts, any point that refutes an equality, and the worked point."""
    case, claims = checked.case, checked.claims
    verdicts = [[CLAIMS[claim].statement, result.verdict] for claim, result in claims.items()]
    return document(
        [
            f"% Written by lpverify {__version__}. Use it with \\input; it needs no package.",
            rf"\subsection*{{The code {escape(case.name)}}}",
            escape(case.description),
            *_code(case),
            *(rf"\emph{{Warning:}} {escape(warning)}" for warning in case.warnings),
            _PAPER,
            rf"\paragraph{{Statement.}} {as_latex(conclusion(claims))}",
            as_latex(Table.of(["claim", "verdict"], verdicts)),
            "An independent checker replayed the evidence for each claim that is certified or refuted, in "
            "exact arithmetic.",
            *(
                _counterexample(str(CLAIMS[claim].polytope), result.witness)
                for claim, result in claims.items()
                if isinstance(result.witness, SeparatingPoint)
            ),
            as_latex(Heading("One fractional point")),
            *map(as_latex, within(worked_point(checked), _MOST_ROWS, _MOST_COLUMNS)),
        ]
    )


def _code(case: Case) -> list[str]:
    """A large H is shown by its first and last rows and columns."""
    code, ring = case.code, case.code.ring
    width = _MOST_DIGITS // (1 + len(str(ring.size - 1)))
    columns = elided(list(map(str, range(code.length))), width, "")
    lines = []
    for j in elided(list(map(str, range(len(code.checks)))), _MOST_ROWS, ""):
        entries = dict(zip(*code.checks[int(j)], strict=True)) if j else {}
        cells = (str(entries.get(int(i), 0)) if i and j else r"\cdots" if j else r"\vdots" for i in columns)
        lines.append(" & ".join(cells))
    return [
        f"The ring is {escape(ring.name)}, with {ring.size} elements. "
        f"{escape(case.encoding or ring.encoding)} "
        rf"The parity-check matrix is ${len(code.checks)} \times {code.length}$:"
        "\n"
        rf"\[ H = \left( \begin{{array}}{{{'c' * len(columns)}}}"
        "\n" + " \\\\\n".join(lines) + "\n"
        r"\end{array} \right) \]"
    ]


def _counterexample(polytope: str, witness: SeparatingPoint) -> str:
    values = [f"${variable_tex(key)} = {value}$" for key, value in witness.point.items()]
    return (
        rf"\paragraph{{Counterexample.}} Every local codeword of row {witness.row + 1}, and so every point "
        rf"of $Q$, satisfies ${sum_tex(witness.terms)} \le {witness.rhs}$. The left side is "
        f"${witness.value}$ at this point of {as_latex(formulation_name(polytope))}: "
        + ", ".join(elided(values, _MOST_VALUES, r"\dots"))
        + r". A row that has no variable here has $\sigma_{j,\emptyset} = 1$."
    )
