"""The folder that `verify --coq --keep` leaves: the proofs, three files for each certificate, a Makefile."""

import re
import textwrap
from pathlib import Path

from lpverify.certificates.coq.coq_files import CLOSED, three_files
from lpverify.certificates.coq.library import COMPAT_CHOICES, QUIET, build_order, sources
from lpverify.certificates.coq.translation import Translation
from lpverify.errors import InputError
from lpverify.runtime.files import require_folder, write_text

_OUR_FILES = ("Makefile", "_CoqProject", "formal", "Certificate*.v", "Evidence*.v", "Conclusion*.v")
_FIRST_LINE = "# Written by `lpverify verify --coq --keep`.\n"
_RULES = """\
# `make -f Makefile` builds the proofs and checks each certificate. It needs Coq and MathComp.
# Read this file, formal/Statements.v, and each Certificate*.v and Conclusion*.v.
# No other file can change what is proved.
NUMBERS = {numbers}
PROOFS = {proofs}
COQC = $(if $(shell command -v coqc),coqc,rocq compile)
COMPILE = $(COQC) {options} -Q formal LPVerify
CLOSED = {closed}

.PHONY: all proofs harmless Makefile

all: proofs
\t@set -e; for n in $(NUMBERS); do \\
\t  $(COMPILE) Certificate$$n.v; \\
\t  $(COMPILE) Evidence$$n.v > /dev/null; \\
\t  answer=$$($(COMPILE) Conclusion$$n.v); \\
\t  echo "Certificate$$n.v: $$answer"; \\
\t  test "$$answer" = "$(CLOSED)"; \\
\tdone

# Compiled files that came with the project are not trusted.
proofs: harmless
\trm -f *.vo formal/Compat.v && find formal -name '*.vo' -exec rm {{}} +
\tcp formal/{first_choice} formal/Compat.v
\t$(COMPILE) formal/Compat.v > /dev/null 2>&1 || cp formal/{second_choice} formal/Compat.v
\t@set -e; for file in $(PROOFS); do echo "formal/$$file"; $(COMPILE) formal/$$file > /dev/null; done

# No file may use a command of Coq that loads other text, writes a file or runs a program.
harmless:
\t@grep -nE 'Load|Cd|ML|Elpi|elpi|Redirect|Universes|Extraction' Evidence*.v formal/*.v formal/*/*.v; \\
\ttest $$? = 1
"""


class Project:
    """It writes over an earlier project in the folder, but over no one else's files."""

    def __init__(self, folder: Path) -> None:
        require_folder(folder)
        self._folder = folder
        self._count = 0
        if self._holds_a_project():
            return
        for pattern in _OUR_FILES:
            for path in folder.glob(pattern):
                raise InputError(f"{path}: --keep would write over this; choose another folder")

    def add(self, translation: Translation) -> Path:
        """Write the files of one more certificate, and return the path of its claims."""
        self._count += 1
        write_text(self._folder / "Makefile", self._makefile())
        if self._count == 1:
            self._remove_earlier_certificates()
            write_text(self._folder / "_CoqProject", "-Q formal LPVerify\n")  # for editors
            for name, text in sources().items():
                write_text(self._folder / "formal" / name, text)
        for name, text in three_files(translation, self._count).items():
            write_text(self._folder / name, text)
        return self._folder / f"Certificate{self._count}.v"

    def _holds_a_project(self) -> bool:
        try:
            return (self._folder / "Makefile").read_bytes().startswith(_FIRST_LINE.encode())
        except OSError:
            return False

    def _remove_earlier_certificates(self) -> None:
        """`make` would not check them, and a reader might think that it does."""
        for path in self._folder.glob("*.v"):
            if re.fullmatch(r"(Certificate|Evidence|Conclusion)[0-9]+", path.stem):
                path.unlink()

    def _makefile(self) -> str:
        first_choice, second_choice = COMPAT_CHOICES
        return _FIRST_LINE + _RULES.format(
            numbers=" ".join(str(number) for number in range(1, self._count + 1)),
            proofs=" \\\n  ".join(textwrap.wrap(" ".join(build_order()), 90)),
            options=" ".join(QUIET),
            closed=CLOSED,
            first_choice=first_choice,
            second_choice=second_choice,
        )
