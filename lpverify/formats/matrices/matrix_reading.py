"""From a table or a written matrix to a code: settle the layout, then the ring, then the values."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.matrices.dense import in_full
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.ring_choice import chosen_ring, question_default_polynomial
from lpverify.formats.matrices.values import to_code
from lpverify.formats.matrices.written import Table, WrittenMatrix


class ReadMatrix(NamedTuple):
    code: Code
    layout: str
    """What the source was taken for, in a few words."""
    encoding: str
    """How its values were read, and in which basis, in sentences."""
    punctured: tuple[int, ...]
    """The columns that the source marks as not sent, counted from 0."""
    read_with: dict[str, str | int | None]
    """The entries, layout, lift and variable that it was read with, whether they were given or found."""


def read_code(source: Table | WrittenMatrix, request: Request) -> ReadMatrix:
    matrix, ring = _matrix_and_ring(source, request)
    code, reading, sentence = to_code(matrix, ring, request)
    if request.is_of_file and not code.values <= {ring.one}:  # zeros and ones are alike in every basis
        question_default_polynomial(matrix, ring, request)
    if words := source.declared.words:
        from lpverify.formats.matrices.stated_sizes import with_stated_size

        code = with_stated_size(code, matrix, words, request)

    layout, sentences, variable = matrix.layout, [sentence], source.declared.variable
    if variable not in (None, "H") and repr(variable) not in layout:
        layout += f" named {variable!r}"
    if request.options.variable and not variable:
        raise InputError(f"'variable' does not apply to {layout}, which has no name; leave --variable out")
    if request.options.layout == "generator":
        code, made = _checks_for(code)
        layout = f"a generator matrix G in {layout}, from which H was made {made}"
        sentences = [
            "G" + sentence.removeprefix("H"),
            f"H was made from G {made}. Another H of the code may have another polytope.",
        ]
    if request.options.ring is None:
        sentences.append(f"The file implies the ring {ring.name}.")
    read_with = {
        "entries": reading,
        "layout": request.options.layout or "dense",
        "lift": matrix.block_size if matrix.block_size > 1 else request.options.lift,
        "variable": variable,
    }
    return ReadMatrix(code, layout, " ".join([*sentences, ring.encoding]), matrix.punctured, read_with)


def _matrix_and_ring(source: Table | WrittenMatrix, request: Request) -> tuple[WrittenMatrix, Ring]:
    """Most cases hold plain rows, and start sooner without the readers of the other layouts."""
    is_plain = request.options.layout == "dense" and not request.options.lift
    if is_plain and isinstance(source, Table) and not source.lines:
        ring = chosen_ring(source.declared, request)
        if ring:
            source.require_no_blank()
            return in_full(source, request), ring
    from lpverify.formats.matrices.table_layout import settled

    return settled(source, request)


def _checks_for(generator: Code) -> tuple[Code, str]:
    """The code that the rows of `generator` span, and which of its parity-check matrices it was given."""
    from lpverify.algebra.dual_codes import code_spanned_by

    ring, code = generator.ring, code_spanned_by(generator)
    if code is None:
        raise InputError(
            f"no parity-check matrix has the code of this generator matrix: {ring.name} is not "
            "quasi-Frobenius, and the checks that G satisfies admit further words"
        )
    if not code.checks:
        return Code.from_dense(ring, [[0] * code.length]), "as one zero row, since G spans every word"
    if ring.is_field:
        return (
            code,
            "in systematic form: [-A^T | I] for the reduced echelon form [I | A], columns kept in place",
        )
    return code, "by elimination from the left, units first: its rows generate the dual code"
