"""The report of `lpverify distance --hamming`, and its section in the report of plain `distance`."""

from pathlib import Path

from lpverify.decoder.minimum_distance.hamming_result import HammingDistance
from lpverify.reporting.markdown import document, escape, fenced
from lpverify.runtime.files import write_text
from lpverify.wording import counted


def hamming_section(result: HammingDistance) -> list[str]:
    """Blocks of Markdown."""
    blocks = [f"Minimum Hamming distance: **{result.value}**."]
    if result.codeword is not None:
        pairs = " ".join(f"{column}:{symbol}" for column, symbol in enumerate(result.codeword, 1) if symbol)
        blocks += [f"This codeword weighs {result.upper}. It is written as column:symbol.", fenced(pairs)]
    blocks.append(proof_in_words(result))
    if result.stopped:
        blocks.append(f"The search was stopped ({escape(result.stopped)}). The bounds above still hold.")
    return blocks


def proof_in_words(result: HammingDistance) -> str:
    if result.method == "words":
        return "The checker replayed the proof, which goes through every codeword."
    if result.method == "trellis":
        return "The checker replayed the proof, which goes through the trellis of all syndromes."
    if result.leaves == 0:
        return "The checker replayed the certificate."
    leaves = "1 leaf" if result.leaves == 1 else f"{result.leaves:,} leaves"
    even = " It uses that every weight is even." if result.is_even else ""
    return (
        f"The checker replayed the proof, which has {leaves} over {counted(result.column_orbits, 'orbit')} "
        f"of columns.{even}"
    )


def report_paths(folder: Path, name: str) -> tuple[Path, Path]:
    return folder / f"{name}.hamming.md", folder / f"{name}.hamming.cert.json"


def write_report(result: HammingDistance, summary: str, folder: Path) -> None:
    report, certificate = report_paths(folder, result.name)
    trusted = "To replay it yourself, give the certificate beside this report to `lpverify verify`."
    blocks = [
        f"# {escape(result.name)}: minimum distance",
        escape(summary),
        *hamming_section(result),
        trusted,
    ]
    write_text(certificate, result.certificate)
    write_text(report, document(blocks))
