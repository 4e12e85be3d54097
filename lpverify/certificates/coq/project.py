"""The folder that `verify --coq --keep` leaves: the proofs, a file for each certificate, and a Makefile."""

from collections.abc import Iterable
from pathlib import Path

from lpverify.certificates.coq.library import QUIET, needed_by, sources
from lpverify.errors import InputError
from lpverify.runtime.files import require_folder, write_text

_FIRST_LINE = "# Written by `lpverify verify --coq --keep`.\n"
_RULES = """\
# `make` builds the proofs in formal/, and then checks each certificate. It needs Coq and MathComp.
COQC = coqc {options} -Q formal LPVerify

all: {certificates}

%.vo: %.v
\t$(COQC) $<

"""


class Project:
    """It writes over an earlier project in the folder, but over no one else's files."""

    def __init__(self, folder: Path) -> None:
        require_folder(folder)
        self._folder = folder
        self._certificates: list[str] = []
        if self._holds_a_project():
            return
        for pattern in ("Makefile", "_CoqProject", "formal", "Certificate*.v"):
            for path in folder.glob(pattern):
                raise InputError(f"{path}: --keep would write over this; choose another folder")

    def add(self, source: str) -> Path:
        """Write the file of one more certificate, and return its path."""
        is_first = not self._certificates
        self._certificates.append(f"Certificate{len(self._certificates) + 1}.v")
        write_text(self._folder / "Makefile", self._makefile())
        if is_first:
            write_text(self._folder / "_CoqProject", "-Q formal LPVerify\n")  # for editors
            for name, content in sources().items():
                write_text(self._folder / "formal" / name, content.decode())
        path = self._folder / self._certificates[-1]
        write_text(path, source)
        return path

    def _holds_a_project(self) -> bool:
        try:
            return (self._folder / "Makefile").read_bytes().startswith(_FIRST_LINE.encode())
        except OSError:
            return False

    def _makefile(self) -> str:
        certificates = " ".join(f"{name}o" for name in self._certificates)
        order = [f"{certificates}: {_compiled(sources())}\n"]
        order += [f"{_compiled([name])}: {_compiled(needed_by(name))}\n" for name in sources()]
        return (
            _FIRST_LINE + _RULES.format(options=" ".join(QUIET), certificates=certificates) + "".join(order)
        )


def _compiled(names: Iterable[str]) -> str:
    return " ".join(f"formal/{name}o" for name in names)
