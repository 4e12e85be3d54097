"""The two pictures of a distance report: the low spectrum, and the worst pseudocodeword on its graph."""

from collections import Counter
from decimal import ROUND_FLOOR
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.code import Code
from lpverify.decoder.distances.distance_result import Distances, WorstPoint, decimal_text
from lpverify.projection.pseudocodewords.spectrum_plot import BLUE, Marker, SpectrumPlot, Stems
from lpverify.reporting.plots import axes_of
from lpverify.wording import counted

MOST_DRAWN = 120
"""Columns. More would hide one another, and the layout takes the cube of their number."""

_MOST_NUMBERED = 24  # columns
_FAINT = 0.15  # of the heaviest column: lighter ones are not numbered
_LAYOUT_STEPS = 300  # fewer are quicker, and leave the graph tangled
_GREEN = "#2ca02c"


class Measure(NamedTuple):
    """What a report calls the distance of a point, and by how much it divides the pseudodistance for that."""

    name: str
    divisor: int


def measure_of(result: Distances) -> Measure:
    return Measure("pseudoweight", 4) if result.code.ring.size == 2 else Measure("pseudodistance", 1)


def plot_low_spectrum(path: Path, result: Distances) -> None:
    name, divisor = measure_of(result)
    stems = []
    for is_codeword, colour, label in ((False, BLUE, "not a codeword"), (True, _GREEN, "a codeword")):
        counts: Counter[float] = Counter()
        for value in result.spectrum:
            if value.is_codeword == is_codeword:
                counts[value.pseudodistance / divisor] += value.trials
        if counts:
            stems.append(Stems(counts, colour, label))

    # A bound far to the left would squeeze the values together, so then it is only named.
    lower = result.pseudodistance.lower / divisor
    least, greatest = (result.spectrum[end].pseudodistance / divisor for end in (0, -1))
    is_far_left = lower < least - 2 * (greatest - least) < least
    plot = SpectrumPlot(
        title=f"{result.name}: the lowest values in a search of {counted(result.trials, 'trial')}",
        x_label=f"AWGN {name} from the zero word, for {result.signals.title}",
        y_label="trials that ended there",
        stems=stems,
        marker=Marker(float(lower), f"proved lower bound, {decimal_text(lower, ROUND_FLOOR)}"),
        start=least if is_far_left else float(lower),
    )
    plot.sketch().save(path)


class _Subgraph(NamedTuple):
    """A part of the Tanner graph. Its nodes are `columns`, and after them `row_count` rows."""

    columns: list[int]
    row_count: int
    edges: list[tuple[int, int]]


def _heaviest_part(code: Code, support: list[int]) -> _Subgraph:
    """If some columns are left out, so are the rows that join no two of the others."""
    columns = support[:MOST_DRAWN]
    meetings = Counter(j for i in columns for j in code.columns[i])
    rows = [j for j in sorted(meetings) if meetings[j] > 1 or columns == support]
    nodes = {j: node for node, j in enumerate(rows, len(columns))}
    edges = [(node, nodes[j]) for node, i in enumerate(columns) for j in code.columns[i] if j in nodes]
    return _Subgraph(columns, len(rows), edges)


def draw_pseudocodeword(path: Path, result: Distances, worst: WorstPoint) -> None:
    x_by_column = worst.x
    graph = _heaviest_part(result.code, list(x_by_column))
    x = np.array([float(x_by_column[i]) for i in graph.columns])
    places = _layout(len(graph.columns) + graph.row_count, graph.edges, x / x.max())
    name, divisor = measure_of(result)
    title = f"{result.name}: a pseudocodeword of {name} {decimal_text(worst.pseudodistance.upper / divisor)}"
    with axes_of(path, title, "", "") as axes:
        axes.figure.set_size_inches(7.5, 6.5)
        axes.set(yscale="linear")
        axes.set_axis_off()
        axes.margins(0.07)
        _draw_rows(axes, graph, places, x / x.max())
        _draw_columns(axes, graph.columns, places[: len(x)], x)


def _draw_rows(axes: Any, graph: _Subgraph, places: NDArray[np.float64], shares: NDArray[np.float64]) -> None:
    """Squares, with an edge to each of their columns that is the darker the heavier the column."""
    from matplotlib.collections import LineCollection

    strengths = np.array([shares[column] for column, _ in graph.edges])
    colours = [(0.2, 0.2, 0.2, 0.12 + 0.7 * strength) for strength in strengths]
    lines = [places[list(edge)] for edge in graph.edges]
    axes.add_collection(LineCollection(lines, colors=colours, linewidths=0.4 + 1.8 * strengths, zorder=1))
    axes.scatter(*places[len(graph.columns) :].T, 22, "white", marker="s", edgecolors="0.3", linewidths=0.7)


def _draw_columns(axes: Any, columns: list[int], places: NDArray[np.float64], x: NDArray[np.float64]) -> None:
    """Discs, whose area and colour grow with x_i."""
    shares = x / x.max()
    areas = 12 + shares * min(900.0, 9000 / shares.sum() ** 1.3)
    style = {"cmap": "YlOrRd", "vmin": 0, "vmax": 1.0, "edgecolors": "0.2", "linewidths": 0.5, "zorder": 3}
    discs = axes.scatter(*places.T, areas, x, **style)
    for node, i in enumerate(columns[:_MOST_NUMBERED]):
        if shares[node] >= _FAINT:
            ink = "white" if x[node] > 0.6 else "black"
            size = 4 + 5 * shares[node] ** 0.5
            axes.text(*places[node], str(i + 1), ha="center", va="center_baseline", size=size, color=ink)
    axes.figure.colorbar(discs, ax=axes, shrink=0.5, label="x_i")


def _layout(count: int, edges: list[tuple[int, int]], shares: NDArray[np.float64]) -> NDArray[np.float64]:
    """Places whose distances follow those of the graph, by stress majorisation. Heavy columns count most."""
    distances = np.full((count, count), np.inf)
    importance = np.concatenate([shares, np.zeros(count - len(shares))])
    for column, row in edges:
        distances[column, row] = distances[row, column] = 1
        importance[row] = max(importance[row], shares[column])
    np.fill_diagonal(distances, 0)
    for middle in range(count):
        distances = np.minimum(distances, distances[:, middle, None] + distances[middle])
    distances[np.isinf(distances)] = distances[np.isfinite(distances)].max() + 1
    pull = np.outer(importance + 0.05, importance + 0.05) / np.maximum(distances, 1) ** 2
    np.fill_diagonal(pull, 1e-9)
    places = np.random.default_rng(0).normal(size=(count, 2))
    for _ in range(_LAYOUT_STEPS):
        gaps = places[:, None] - places
        wanted = places + gaps * (distances / np.maximum(np.linalg.norm(gaps, axis=2), 1e-9))[..., None]
        places = (places + (pull[..., None] * wanted).sum(axis=1) / pull.sum(axis=1)[:, None]) / 2
    return places.round(3)
