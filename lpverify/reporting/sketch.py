"""A picture made of lines, dots and words, saved as SVG, PNG or PDF.

The SVG is written directly, as every report of `check` has one and a plotting library takes a second to load.
"""

from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Literal, NamedTuple

from lpverify.reporting.plots import axes_of
from lpverify.runtime.files import write_text

Pixel = tuple[int, int]
"""Counted from the top left."""

_DOT_SIZE = 4
_PIXELS_PER_INCH = 72  # so that a pixel is one of Matplotlib's points
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


class Lines(NamedTuple):
    segments: list[tuple[Pixel, Pixel]]
    colour: str
    is_dashed: bool = False


class Dots(NamedTuple):
    places: list[Pixel]
    colour: str


class Words(NamedTuple):
    place: Pixel
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    colour: str = "black"
    size: int = 13
    angle: int = 0  # in degrees, against the clock

    @property
    def printable(self) -> str:
        return "".join(filter(str.isprintable, self.text))


@dataclass
class Sketch:
    width: int
    height: int
    lines: list[Lines] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)

    def save(self, path: Path) -> None:
        """In the format that the suffix names."""
        if path.suffix.lower() == ".svg":
            write_text(path, self.svg())
        else:
            self._save_with_matplotlib(path)

    def svg(self) -> str:
        elements = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" height="{self.height}" '
            f'viewBox="0 0 {self.width} {self.height}" font-family="sans-serif">',
            '<rect width="100%" height="100%" fill="white"/>',
            *map(_svg_lines, self.lines),
            *map(_svg_words, self.words),
            *map(_svg_dots, self.dots),
            "</svg>",
        ]
        return "\n".join(elements) + "\n"

    def _save_with_matplotlib(self, path: Path) -> None:
        from matplotlib.collections import LineCollection

        with axes_of(path, "", "", "") as axes:
            axes.figure.set_size_inches(self.width / _PIXELS_PER_INCH, self.height / _PIXELS_PER_INCH)
            axes.set(yscale="linear", xlim=(0, self.width), ylim=(self.height, 0))
            axes.set_axis_off()
            for segments, colour, is_dashed in self.lines:
                style = "dashed" if is_dashed else "solid"
                axes.add_collection(LineCollection(segments, colors=colour, linestyles=style, linewidths=1))
            for words in self.words:
                axes.text(
                    *words.place,
                    words.printable,
                    horizontalalignment=_ALIGNMENTS[words.anchor],
                    color=words.colour,
                    size=words.size,
                    rotation=words.angle,
                    rotation_mode="anchor",
                )
            for places, colour in self.dots:
                axes.plot(*zip(*places, strict=True), "o", color=colour, markersize=_DOT_SIZE)


def _svg_lines(lines: Lines) -> str:
    moves = "".join(f"M{x0} {y0}L{x1} {y1}" for (x0, y0), (x1, y1) in lines.segments)
    dashes = ' stroke-dasharray="5 4"' if lines.is_dashed else ""
    return f'<path d="{moves}" stroke="{lines.colour}"{dashes}/>'


def _svg_dots(dots: Dots) -> str:
    moves = "".join(f"M{x} {y}h0" for x, y in dots.places)
    return f'<path d="{moves}" stroke="{dots.colour}" stroke-width="{_DOT_SIZE}" stroke-linecap="round"/>'


def _svg_words(words: Words) -> str:
    x, y = words.place
    turn = f' transform="rotate({-words.angle} {x} {y})"' if words.angle else ""
    style = f'text-anchor="{words.anchor}" fill="{words.colour}" font-size="{words.size}"{turn}'
    return f'<text x="{x}" y="{y}" {style}>{escape(words.printable)}</text>'
