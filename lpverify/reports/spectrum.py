"""A picture of how many pseudocodewords have each pseudodistance.

The SVG is written directly, as every report of `check` has one and a plotting library takes a second to load.
"""

from collections import Counter
from html import escape
from math import ceil, floor, log10
from pathlib import Path

from lpverify.errors import InputError
from lpverify.pseudocodewords.spectrum import Pseudocodewords
from lpverify.reports.plots import SPECTRUM_AXIS, plot_counts, require_plot_path
from lpverify.runtime.files import write_text

_WIDTH, _HEIGHT = 720, 360
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 700, 50, 305
_BLUE, _RED = "#1f77b4", "#d62728"


def plot_spectrum(path: Path, name: str, summary: Pseudocodewords) -> None:
    require_plot_path(path)
    if summary.spectrum is None:
        raise InputError("--plot: there are too many vertices to measure each; add --cone")
    if path.suffix.lower() == ".svg" and (picture := spectrum_svg(name, summary)):
        return write_text(path, picture)
    counts, nearest = {float(d): count for d, count in summary.spectrum.items()}, summary.minimum_distance
    return plot_counts(path, _title(name, summary), counts, float(nearest.squared) if nearest else None)


def spectrum_svg(name: str, summary: Pseudocodewords) -> str | None:
    """None if there is nothing to draw. Values that fall on one pixel are added up."""
    if not summary.spectrum:
        return None
    values, nearest = [float(distance) for distance in summary.spectrum], summary.minimum_distance
    ticks = _ticks(max(*values, float(nearest.squared) if nearest else 0))

    def x(value: float) -> int:
        return round(_LEFT + (_RIGHT - _LEFT) * value / ticks[-1])

    stems: Counter[int] = Counter()
    for value, count in zip(values, summary.spectrum.values(), strict=True):
        stems[x(value)] += count
    decades = max(1, ceil(log10(max(stems.values()))))

    def y(count: int) -> int:
        """The axis starts below 1, so that a single vertex has a stem."""
        return round(_BOTTOM - (_BOTTOM - _TOP) * (log10(count) + 0.25) / (decades + 0.25))

    powers = [10**decade for decade in range(decades + 1)]
    grid = [f"M{_LEFT} {y(n)}H{_RIGHT}" for n in powers] + [f"M{x(t)} {_TOP}V{_BOTTOM}" for t in ticks]
    middle = (_LEFT + _RIGHT) // 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        _path(grid, "#e4e4e4"),
        _path([f"M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"], "black"),
        _text(middle, 22, _title(name, summary), 'text-anchor="middle" font-size="15"'),
        _text(middle, _HEIGHT - 14, SPECTRUM_AXIS),
        _text(-(_TOP + _BOTTOM) // 2, 18, "how many", 'text-anchor="middle" transform="rotate(-90)"'),
        *(_text(x(tick), _BOTTOM + 18, f"{tick:g}") for tick in ticks),
        *(
            _text(_LEFT - 6, y(n) + 4, f"{n:,}" if n < 10**6 else f"{n:.0e}", 'text-anchor="end"')
            for n in powers
        ),
    ]
    if nearest:
        place = x(float(nearest.squared))
        anchor = "end" if place > middle else "middle"
        parts.append(_path([f"M{place} {_TOP - 4}V{_BOTTOM}"], _RED, 'stroke-dasharray="5 4"'))
        parts.append(_text(place, _TOP - 8, "nearest codeword", f'text-anchor="{anchor}" fill="{_RED}"'))
    tops = [f"M{place} {y(count)}" for place, count in sorted(stems.items())]
    parts.append(_path([f"{top}V{_BOTTOM}" for top in tops], _BLUE))
    parts.append(_path([f"{top}h0" for top in tops], _BLUE, 'stroke-width="4" stroke-linecap="round"'))
    return "\n".join([*parts, "</svg>\n"])


def _title(name: str, summary: Pseudocodewords) -> str:
    total = sum((summary.spectrum or {}).values())
    return f"{name}: {'rays at the zero word' if summary.cone else 'nonzero vertices'} ({total:,})"


def _ticks(largest: float) -> list[float]:
    """Round numbers from 0 to just beyond `largest`."""
    unit = 10.0 ** floor(log10(largest / 8))
    step = next(unit * factor for factor in (1, 2, 5, 10) if largest / (unit * factor) <= 8)
    return [step * k for k in range(floor(largest / step) + 2)]


def _path(moves: list[str], colour: str, style: str = "") -> str:
    return f'<path d="{"".join(moves)}" fill="none" stroke="{colour}" {style}/>'


def _text(x: int, y: int, words: str, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x}" y="{y}" {style}>{escape("".join(filter(str.isprintable, words)))}</text>'
