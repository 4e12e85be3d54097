"""Plain text set in LaTeX, with no package. Users' text goes through `escape`, so that it stays text."""

import re
import unicodedata

from lpverify.reporting.passages import Heading, Passage, Table

_CHARACTERS = {
    **{character: "\\" + character for character in "#%&_{}"},
    **{character: "{" + character + "}" for character in "[]*`"},  # which \\ or a ligature would take up
    **{character: rf"\texttt{{\char{ord(character)}}}" for character in '"$\\^~'},
    **{character: f"${character}$" for character in "<>|"},
    **{"α": r"$\alpha$", "β": r"$\beta$", "κ": r"$\kappa$", "σ": r"$\sigma$", "χ": r"$\chi$"},
    **{"×": r"$\times$", "−": "$-$", "…": r"\dots{}", "ß": r"\ss{}"},
}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v"}
_LETTER_OF_THE_PAPER = re.compile(r"(?<![\w\\])[HMQSTUfwxz](?!\w)")


def escape(text: str) -> str:
    r"""Text that prints as itself. A character that LaTeX's own fonts lack is shown by its code point.

    >>> print(escape("50% of a_b, é, 码"))
    50\% of a\_b, \'{e}, {[}U+7801{]}
    """
    one_line = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(map(_character, one_line)).replace("--", "-{}-{}")


def _character(character: str) -> str:
    if character in _CHARACTERS:
        return _CHARACTERS[character]
    if character.isascii() and character.isprintable():
        return character
    parts = unicodedata.normalize("NFD", character)
    letter, accent = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"


def as_latex(passage: Passage) -> str:
    r"""For our own text, in which a letter such as Q or f is mathematics.

    >>> print(as_latex(Heading("From Q to U")))
    \paragraph{From $Q$ to $U$.}
    """
    if isinstance(passage, Heading):
        return rf"\paragraph{{{as_latex(passage.text)}.}}"
    if isinstance(passage, Table):
        header, *rows = (" & ".join(map(as_latex, line)) + r" \\" for line in passage.lines)
        tabular = rf"\begin{{tabular}}{{{'l' * len(passage.lines[0])}}}"
        lines = [r"\begin{center}\footnotesize", tabular, header, r"\hline", *rows]
        return "\n".join([*lines, r"\end{tabular}", r"\end{center}"])
    return _LETTER_OF_THE_PAPER.sub(r"$\g<0>$", escape(passage))
