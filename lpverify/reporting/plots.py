"""Plots, as SVG, PNG or PDF. The same data gives the same bytes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lpverify.errors import InputError
from lpverify.runtime.files import atomic_writer

_METADATA: dict[str, dict[str, Any]] = {".svg": {"Date": None}, ".png": {}, ".pdf": {"CreationDate": None}}


class Curve(NamedTuple):
    """Points (x, y), with an interval (low, high) for each y if it is an estimate."""

    label: str
    points: Sequence[tuple[float, float]]
    intervals: Sequence[tuple[float, float]] | None = None


def require_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _METADATA:
        raise InputError(f"{path}: a plot's name must end in .svg, .png or .pdf")


@contextmanager
def axes_of(path: Path, title: str, x_label: str, y_label: str) -> Iterator[Any]:
    import warnings

    import matplotlib
    from matplotlib.figure import Figure

    settings: Any = {"svg.hashsalt": "lpverify", "svg.fonttype": "none", "text.parse_math": False}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of missing glyphs and of empty logarithmic axes
        figure = Figure(figsize=(7, 4.5), layout="constrained")
        axes = figure.subplots()
        axes.set(title=title, xlabel=x_label, ylabel=y_label, yscale="log")
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
        axes.yaxis.set_minor_formatter(lambda value, _: "")
        axes.grid(alpha=0.3)
        yield axes
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
        suffix = path.suffix.lower()
        with atomic_writer(path) as file:
            figure.savefig(file, format=suffix[1:], metadata=_METADATA[suffix], dpi=120)


def plot_rates(path: Path, title: str, x_label: str, curves: Sequence[Curve]) -> None:
    """A rate of zero has no place on a logarithmic axis, so a triangle marks the top of its interval."""
    with axes_of(path, title, x_label, "error rate") as axes:
        for label, points, intervals in curves:
            seen = [(x, y) for x, y in points if y]
            style = "o-" if intervals else "--"
            [line] = axes.plot([x for x, _ in seen], [y for _, y in seen], style, label=label, markersize=4)
            for (x, y), (low, high) in zip(points, intervals or (), strict=False):
                if y:
                    axes.plot([x, x], [low or y, high], "_-", color=line.get_color(), linewidth=1)
                else:
                    axes.plot([x], [high], "v", color=line.get_color())
