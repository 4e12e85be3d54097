"""The two pictures of a distance report."""

from collections import Counter
from decimal import ROUND_FLOOR
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lpverify.distances.results import Distances, WorstPoint, counted, decimal_text
from lpverify.reports.plots import axes_of

MOST_DRAWN = 120

_MOST_LABELLED = 24
_LAYOUT_STEPS = 300
_FAINT = 0.15  # of the heaviest column: lighter ones are not numbered


def _measure(result: Distances) -> tuple[int, str]:
    return (4, "pseudoweight") if result.code.ring.size == 2 else (1, "pseudodistance")


def plot_low_spectrum(path: Path, result: Distances) -> None:
    unit, measure = _measure(result)
    title = f"{result.name}: the lowest values in a search of {counted(result.trials, 'trial')}"
    with axes_of(path, title, f"AWGN {measure}", "trials that ended there") as axes:
        for is_codeword, label, colour in (
            (False, "not a codeword", "tab:blue"),
            (True, "a codeword", "tab:red"),
        ):
            if values := [value for value in result.spectrum if value.is_codeword == is_codeword]:
                places, heights = [v.pseudodistance / unit for v in values], [v.trials for v in values]
                axes.vlines(places, 0, heights, color=colour, linewidth=1)
                axes.plot(places, heights, "o", color=colour, markersize=4, label=label)
        lower = float(result.pseudodistance.lower) / unit
        label = f"proved lower bound, {decimal_text(result.pseudodistance.lower / unit, ROUND_FLOOR)}"
        axes.set(yscale="linear", ylim=(0, None))
        axes.yaxis.get_major_locator().set_params(integer=True)
        axes.ticklabel_format(axis="x", useOffset=False)
        # A bound far to the left would squeeze the values together, so then it is only named.
        left, right = axes.get_xlim()
        axes.axvline(lower, color="grey", linestyle="--", label=label)
        if lower < left - 2 * (right - left):
            axes.lines[-1].set_label(f"{label}, off to the left")
            axes.set_xlim(left, right)


def draw_pseudocodeword(path: Path, result: Distances, worst: WorstPoint) -> None:
    from matplotlib.collections import LineCollection

    code, (unit, measure) = result.code, _measure(result)
    weights = {i: float(sum(column.values())) for i, column in worst.f.items()}
    columns = sorted(weights, key=lambda i: (-weights[i], i))[:MOST_DRAWN]
    meetings = Counter(j for i in columns for j in code.columns[i])
    rows = [j for j in sorted(meetings) if meetings[j] > 1 or len(columns) == len(weights)]
    node = {j: number for number, j in enumerate(rows, len(columns))}
    edges = [(k, node[j]) for k, i in enumerate(columns) for j in code.columns[i] if j in node]
    x = np.array([weights[i] for i in columns])
    share = x / x.max()
    places = _layout(len(columns) + len(rows), edges, share)
    size = min(900.0, 9000 / share.sum() ** 1.3)

    title = f"{result.name}: a pseudocodeword of {measure} {decimal_text(worst.pseudodistance.upper / unit)}"
    with axes_of(path, title, "", "") as axes:
        axes.figure.set_size_inches(7.5, 6.5)
        axes.set(yscale="linear")
        axes.set_axis_off()
        axes.margins(0.07)
        strengths = np.array([share[k] for k, _ in edges])
        colours = [(0.2, 0.2, 0.2, 0.12 + 0.7 * strength) for strength in strengths]
        lines = [places[list(edge)] for edge in edges]
        axes.add_collection(LineCollection(lines, colors=colours, linewidths=0.4 + 1.8 * strengths, zorder=1))
        axes.scatter(*places[len(columns) :].T, 22, "white", marker="s", edgecolors="0.3", linewidths=0.7)
        discs = axes.scatter(
            *places[: len(columns)].T, 12 + size * share, x, cmap="YlOrRd", vmin=0, vmax=1.0,
            edgecolors="0.2", linewidths=0.5, zorder=3,
        )  # fmt: skip
        for k, i in enumerate(columns[:_MOST_LABELLED]):
            if share[k] >= _FAINT:
                ink, letters = "white" if x[k] > 0.6 else "black", 4 + 5 * share[k] ** 0.5
                axes.text(*places[k], str(i + 1), ha="center", va="center_baseline", size=letters, color=ink)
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
