"""The functions behind `lpverify examples` and `lpverify checker`: copies of what ships with the package."""

from os import PathLike
from pathlib import Path

from lpverify.errors import InputError
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import atomic_writer

__all__ = ["copy_checker", "copy_examples"]

_PACKAGE = Path(__file__).resolve().parent.parent
_ENTRY_POINT = b"from checker.main import main\n\nraise SystemExit(main())\n"


@entry_point
def copy_examples(folder: str | PathLike[str] = "cases") -> list[str]:
    """Copy the example cases and their matrix files into `folder`, and return their paths within it.

    Raises InputError, before writing anything, if a different file is in the way. It takes milliseconds.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     "gf4_hamming.json" in copy_examples(folder)
    True
    """
    source = _shipped("cases")
    paths = (path for path in sorted(source.rglob("*")) if path.is_file())
    return _write({path.relative_to(source).as_posix(): path.read_bytes() for path in paths}, Path(folder))


@entry_point
def copy_checker(folder: str | PathLike[str]) -> list[str]:
    """Copy the checker, and the statements of the theorems that it cites, into `folder`.

    `python -I -S FOLDER CERTIFICATE` then runs it with nothing installed. Returns the paths of the files.
    Raises InputError, before writing anything, if a different file is in the way. It takes milliseconds.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     copy_checker(folder)[-2:]
    ['__main__.py', 'Statements.v']
    """
    files = {f"checker/{path.name}": path.read_bytes() for path in sorted(_PACKAGE.glob("checker/*.py"))}
    files["__main__.py"] = _ENTRY_POINT
    files["Statements.v"] = (_shipped("formal") / "Statements.v").read_bytes()
    return _write(files, Path(folder))


def _shipped(name: str) -> Path:
    """A folder that a wheel has within the package, and a checkout beside it."""
    packed = _PACKAGE / "shipped" / name
    return packed if packed.is_dir() else _PACKAGE.parent / name


def _write(files: dict[str, bytes], folder: Path) -> list[str]:
    for name, content in files.items():
        path = folder / name
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(f"{path}: this exists and differs from lpverify's copy; choose another folder")
    for name, content in files.items():
        if not (folder / name).exists():
            with atomic_writer(folder / name) as file:
                file.write(content)
    return list(files)
