"""The part of a report on the vertices of Q, U and S: how many, why the counts differ, and the lists."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, islice

from lpverify.claims.evidence.vertex_lists import VertexList
from lpverify.claims.verdicts import Checked
from lpverify.paper.formulation import KINDS, Point, f_part
from lpverify.paper.polytope_s import has_cascade
from lpverify.paper.variables import VarF, VarW
from lpverify.reporting.markdown import escape, table
from lpverify.reporting.notation import entries_text
from lpverify.wording import counted, in_words

_MOST_LISTED = 40  # vertices and rays of a list that is printed
_MOST_WORDS = 256  # of a list that is printed as local codewords
_MOST_SCOPES = 4
_NAMES = (
    "The lists below have the names of `lpverify export`. `f_I_A` is the share of the symbol A in column I, "
    "and `w_J_B` the weight of the word B in row J. `sigma_J_K` and `z_J_K_I_A` belong to the block K, where "
    "`2x1.3x2` means the product 2 once and 3 twice."
)


def vertex_section(checked: Checked) -> list[str]:
    lists = sorted(checked.lists, key=lambda item: (item.row or 0, _scope(item), KINDS.index(item.polytope)))
    blocks = []
    if lists:
        blocks += ["The checker replayed each of these lists.", _counts(checked, lists)]
        blocks.append(_why_counts_differ(checked))

    in_full = []
    for scope, group in islice(groupby(lists, _scope), _MOST_SCOPES):
        of_scope = list(group)
        if of_words := _lists_of_words(of_scope):
            blocks.append(_local_codewords(scope, of_words))
        shown = {item.polytope for item in of_words}
        in_full += [item for item in of_scope if item.polytope not in shown and _is_short(item)]
    if in_full:
        blocks += [_NAMES, *map(_listing, in_full)]
    blocks += _not_listed(checked)
    return ["## The vertices", *blocks] if blocks else []


def _scope(item: VertexList) -> str:
    if item.row is None:
        return "all of H"
    return f"the class {entries_text(item.formulation.code.checks[0].entries)} of row {item.row + 1}"


def _name(item: VertexList) -> str:
    return f"{item.polytope} with caps" if item.caps else item.polytope


def _is_integral(point: Point) -> bool:
    return all(value.denominator == 1 for value in point.values())


def _different_f(item: VertexList) -> int:
    return len({frozenset(f_part(vertex).items()) for vertex in item.vertices})


def _counts(checked: Checked, lists: Sequence[VertexList]) -> str:
    lines = []
    for item in lists:
        vertices = f"{len(item.vertices):,}" + (f" and {counted(len(item.rays), 'ray')}" if item.rays else "")
        fractional = sum(not _is_integral(vertex) for vertex in item.vertices)
        counts = [f"{len(item.formulation.keys):,}", vertices, f"{fractional:,}", f"{_different_f(item):,}"]
        lines.append([_scope(item), _name(item), *counts])
    if (projection := checked.projection) and checked.certified_vertices is not None:
        fractional = projection.vertices - projection.integral
        counts = ["f only", f"{projection.vertices:,}", f"{fractional:,}", f"{projection.vertices:,}"]
        lines.append(["all of H", "the projection of Q", *counts])
    return table(["for", "polytope", "variables", "vertices", "fractional", "different f"], lines, "llrrrr")


def _why_counts_differ(checked: Checked) -> str:
    code = checked.case.code
    sentences = [
        "**Equal projections do not need equal counts.** A vertex is extreme in all its variables, and not "
        "in f alone. So several vertices may share one f, and the f of a vertex need not be a vertex of the "
        "projection. Q tells any two mixtures of local codewords apart, while U keeps only their sums over "
        "each block.",
        "S keeps only their sums in each check of a cascade."
        if any(map(has_cascade, code.checks))
        else "Here S has no cascade, so it is Q itself.",
    ]
    if not code.values <= code.ring.inverse.keys():
        sentences.append("U as printed also lets a symbol whose product is 0 sit in any block.")
    if "u-equals-q" in checked.claims and checked.claims["u-equals-q"].verdict == "refuted":
        sentences.append("For this code that makes its projection larger too.")

    whole_q = next((item for item in checked.lists if (item.polytope, item.row) == ("Q", None)), None)
    if whole_q and checked.projection and _different_f(whole_q) > checked.projection.vertices:
        sentences.append(
            f"Of the {_different_f(whole_q):,} different f of the whole Q, only "
            f"{checked.projection.vertices:,} are vertices of the projection, and the rest lie between them."
        )
    return " ".join(sentences)


def _lists_of_words(lists: Sequence[VertexList]) -> list[VertexList]:
    """Of one row's lists, Q's first, those with just one vertex for each local codeword, and no other."""
    of_q = lists[0]
    if of_q.row is None or len(of_q.vertices) > _MOST_WORDS:
        return []
    as_many = [item for item in lists if len(item.vertices) == _different_f(item) == len(of_q.vertices)]
    return [item for item in as_many if all(map(_is_integral, item.vertices))]


def _local_codewords(scope: str, lists: Sequence[VertexList]) -> str:
    of_q = lists[0]
    words = sorted(key.word for vertex in of_q.vertices for key in vertex if isinstance(key, VarW))
    joint = "" if of_q.formulation.code.ring.size <= 10 else "."
    polytopes = in_words([_name(item) for item in lists])
    summary = f"The vertices of {polytopes}, for {scope}: one for each local codeword"
    return _folded(summary, " ".join(joint.join(map(str, word)) or "(empty)" for word in words))


def _is_short(item: VertexList) -> bool:
    return len(item.vertices) + len(item.rays) <= _MOST_LISTED


def _listing(item: VertexList) -> str:
    numbered = [(str(number), vertex) for number, vertex in enumerate(sorted(item.vertices, key=len), 1)]
    lines = []
    for label, point in [*numbered, *(("ray", ray) for ray in item.rays)]:
        others: Point = {key: value for key, value in point.items() if not isinstance(key, VarF)}
        lines.append([label, _by_value(f_part(point)) or "0", _by_value(others)])
    listing = table(["vertex", "f", "the other variables that are not 0"], lines)
    return _folded(f"The vertices of {_name(item)}, for {_scope(item)}", listing)


def _by_value(point: Point) -> str:
    names = defaultdict(list)
    for key, value in point.items():
        names[value].append(str(key))
    return "; ".join(f"`{' '.join(keys)}` = {value}" for value, keys in sorted(names.items(), reverse=True))


def _not_listed(checked: Checked) -> list[str]:
    counts = checked.computed.get("vertices") or {"lists": []}
    reasons = [
        f"- {item['polytope']}, {'all of H' if item['row'] is None else 'row ' + str(item['row'])}: "
        f"{escape(item['limit'])}."
        for item in counts["lists"]
        if "limit" in item
    ]
    if "limit" in counts.get("projection", {}):
        reasons.append(f"- The projection: {escape(counts['projection']['limit'])}.")
    if not reasons:
        return []
    opening = "Other lists were" if checked.lists else "The lists were"
    limits = _folded("The limit that each list met", "\n".join(reasons))
    return [f"{opening} left out for their size.", limits]


def _folded(summary: str, body: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{body}\n\n</details>"
