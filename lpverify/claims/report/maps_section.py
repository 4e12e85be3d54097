"""The part of a report on the paper's maps: what they ran on, and one fractional point from U to Q."""

from collections.abc import Sequence

from lpverify.algebra.code import Code
from lpverify.claims.evidence.constructions import Example, PointOrigin, Runs
from lpverify.claims.report.tex import block_tex, values_tex
from lpverify.paper.maps_q_u import BlockTrace
from lpverify.paper.variables import Key, VarF, VarSigma, VarW
from lpverify.reporting.markdown import escape, fenced, table
from lpverify.reporting.notation import elided, math, word_text

_MOST_ARCS_DRAWN = 60
_MOST_LINES = 16
_MOST_COLUMNS = 10


def constructions(code: Code, runs: Runs) -> list[str]:
    rows = [
        [
            f"{origin} to {target}",
            source,
            n.points,
            n.fractional,
            "" if origin in ("Q", "S") else n.fractional_blocks,
        ]
        for (origin, target, source), n in sorted(runs.tally.items())
    ]
    return [
        "## The paper's constructions",
        "Each image kept f and satisfied every constraint of its target. This is a sample: it exercises the "
        "proofs, and no verdict rests on it. In a mixture, three of four local codewords share a "
        "composition.",
        table(["map", "run on", "points", "fractional", "fractional blocks"], rows, "llrrr"),
        f"Points of U as printed that have no image, as f sums to over 1 in a column: {runs.outside}."
        if runs.outside
        else "",
        "\n".join(f"- Not sampled: {escape(reason)}." for reason in runs.skipped),
        "## One fractional point, from U to Q",
        *(
            _worked_example(code, runs.example)
            if runs.example
            else ["No point that the run met has a fractional block, so the flows had nothing to split."]
        ),
    ]


def _worked_example(code: Code, example: Example) -> list[str]:
    (polytope, _, source), point, image, trace = example
    j, unit = trace.row, trace.sigma / trace.total
    columns = code.checks[j].columns[:_MOST_COLUMNS]
    is_cut = len(columns) < len(trace.x)
    origin = {
        PointOrigin.MIXTURES: f"a point of one row of {polytope}, a mixture of its local codewords",
        PointOrigin.SAMPLED_VERTICES: f"a vertex of the whole of {polytope}, found by exact LP",
    }.get(source, f"a vertex of {polytope}, from the list")
    symbols = sorted({key.symbol for key in point if isinstance(key, VarF) and key.column in columns})
    blocks: dict[Key, object] = {
        key: x for key, x in point.items() if isinstance(key, VarSigma) and key.row == j
    }
    x, names = trace.x[:_MOST_COLUMNS], [str(i + 1) for i in code.checks[j].columns]
    return [
        f"This is {origin}. On the {f'first {len(columns)} ' * is_cut}columns of row {j + 1} it has",
        _shortened(
            ["symbol", *(math(f"f_{{{i + 1}}}") for i in columns)],
            [[alpha, *(point.get(VarF(i, alpha), "") for i in columns)] for alpha in symbols],
        ),
        f"Row {j + 1} spreads it over blocks, each named by the nonzero products {math('b_i H_{ji}')} that "
        f"its words have: {values_tex(blocks, _MOST_LINES)}.",
        f"**The block.** Take {math('k = ' + block_tex(trace.k))}. Scaling by M/σ with M = {trace.total} "
        "turns its shares into the integers x of Proposition III.1:",
        _shortened(
            ["product", *(f"column {i + 1}" for i in columns)],
            [[alpha, *(position.get(alpha, "") for position in x)] for alpha in sorted(set().union(*x))],
        ),
        *_diagram(trace, names),
        "**The flows.** Each maximum flow gives a word of products that covers every critical column. It is "
        "taken as often as the counts allow.",
        _shortened(
            ["word of products", "weight", "critical columns"],
            [
                [
                    word_text(word),
                    weight,
                    ", ".join(elided([names[p] for p in critical], _MOST_COLUMNS)) or "none",
                ]
                for word, weight, critical in trace.steps
            ],
        ),
        "**The codewords.** Dealing out the preimages of the products gives local codewords. Each unit of "
        f"weight is worth σ/M = {unit}.",
        _shortened(
            ["local codeword", "weight", "w"],
            [[word_text(word), count, unit * count] for word, count in trace.words],
        ),
        f"With the other blocks treated alike, row {j + 1} puts its weight on "
        f"{sum(isinstance(key, VarW) and key.row == j for key in image)} local codewords. "
        "The result satisfies (3)-(5) with the same f.",
    ]


def _shortened(header: list[str], rows: Sequence[Sequence[object]]) -> str:
    more = f"\n\n{len(rows) - _MOST_LINES} more lines are left out." if len(rows) > _MOST_LINES else ""
    return table(header, rows[:_MOST_LINES]) + more


def _diagram(trace: BlockTrace, names: list[str]) -> list[str]:
    if sum(map(len, trace.x)) > _MOST_ARCS_DRAWN:
        return []
    first = trace.steps[0]
    lines = ["flowchart LR", "  s((s))", "  t((t))"]
    lines += [f'  s -- "{count}" --> a{alpha}(["product {alpha}"])' for alpha, count in trace.k]
    for p, (i, position) in enumerate(zip(names, trace.x, strict=True)):
        lines.append(f'  c{i}["column {i}{", critical" if p in first.critical else ""}"] -- "1" --> t')
        lines += [f"  a{alpha} {'==>' if alpha == first.word[p] else '-.->'} c{i}" for alpha in position]
    return [
        "In the network (22), a product has an arc to each column where its count is positive. A column is "
        "critical when its counts add up to M. The thick arcs are the first flow.",
        fenced("\n".join(lines), "mermaid"),
    ]
