"""The part of a report that works one fractional point through the map from U to Q."""

from fractions import Fraction

from lpverify.certificates.documents import Document
from lpverify.reports.markdown import fenced, table
from lpverify.reports.notation import block_tex, math, word_text

_MOST_ARCS_DRAWN = 60
_MOST_LINES = 24
_ORIGINS = {
    "every vertex of the whole": "a vertex of the whole of {}, from the complete list",
    "sampled vertices of the whole": "a vertex of the whole of {}, found by exact LP",
    "sampled points of a row": "a point of one row of {}, between vertices found by exact LP",
}


def worked_example(certificate: Document) -> list[str]:
    if "constructions" not in certificate["computed"]:
        return []
    heading = "## One fractional point, from U to Q"
    example = certificate["computed"]["constructions"]["example"]
    if example is None:
        return [
            heading,
            "No point that the run met has a fractional block, so the flows had nothing to split.",
        ]
    j, total = example["row"], example["M"]
    columns = [i for i, _ in certificate["H"]["rows"][j - 1]]
    x = [dict(position) for position in example["x"]]
    products = [alpha for alpha, _ in example["k"]]
    blocks = ", ".join(math(rf"\sigma_{{{j},{block_tex(k)}}} = {value}") for k, value in example["blocks"])
    unit = Fraction(example["sigma"]) / total
    steps = zip(example["words"], example["critical"], strict=True)
    return [
        heading,
        f"This is {_ORIGINS[example['source']].format(example['polytope'])}. On the columns of row {j} it "
        "has",
        _f_table(example["f"], columns),
        f"Row {j} spreads it over blocks, each named by the nonzero products {math('b_i H_{ji}')} that its "
        f"words have: {blocks}.",
        f"**The block.** Take {math('k = ' + block_tex(example['k']))}. Scaling by M/σ with M = {total} "
        "turns its shares into the integers x of Proposition III.1:",
        _shortened(
            ["product", *(f"column {i}" for i in columns)],
            [[alpha, *(position.get(alpha, "") for position in x)] for alpha in products],
        ),
        *_diagram(example, columns, x),
        "**The flows.** Each maximum flow gives a word of products that covers every critical column. It is "
        "taken as often as the counts allow.",
        _shortened(
            ["word of products", "weight", "critical columns"],
            [
                [word_text(word), weight, ", ".join(map(str, critical)) or "none"]
                for (word, weight), critical in steps
            ],
        ),
        "**The codewords.** Dealing out the preimages of the products gives local codewords. Each unit of "
        f"weight is worth σ/M = {unit}.",
        _shortened(
            ["local codeword", "weight", "w"],
            [[word_text(word), count, unit * count] for word, count in example["codewords"]],
        ),
        f"With the other blocks treated alike, row {j} puts its weight on {len(example['image'])} local "
        "codewords. The result satisfies (3)-(5) with the same f.",
    ]


def _shortened(header: list[str], rows: list[list[object]]) -> str:
    more = f"\n\nThe certificate has {len(rows) - _MOST_LINES} more lines." if len(rows) > _MOST_LINES else ""
    return table(header, rows[:_MOST_LINES]) + more


def _f_table(f: dict[str, str], columns: list[int]) -> str:
    symbols = sorted({int(name.split("_")[2]) for name in f})
    rows: list[list[object]] = [[alpha, *(f.get(f"f_{i}_{alpha}", "") for i in columns)] for alpha in symbols]
    return _shortened(["symbol", *(math(f"f_{{{i}}}") for i in columns)], rows)


def _diagram(example: Document, columns: list[int], x: list[dict[int, int]]) -> list[str]:
    if sum(map(len, x)) > _MOST_ARCS_DRAWN:
        return []
    first, critical = example["words"][0][0], example["critical"][0]
    lines = ["flowchart LR", "  s((s))", "  t((t))"]
    lines += [f'  s -- "{count}" --> a{alpha}(["product {alpha}"])' for alpha, count in example["k"]]
    for i, position, chosen in zip(columns, x, first, strict=True):
        lines.append(f'  c{i}["column {i}{", critical" if i in critical else ""}"] -- "1" --> t')
        lines += [f"  a{alpha} {'==>' if alpha == chosen else '-.->'} c{i}" for alpha in position]
    return [
        "In the network (22), a product has an arc to each column where its count is positive. A column is "
        "critical when its counts add up to M. The thick arcs are the first flow.",
        fenced("\n".join(lines), "mermaid"),
    ]
