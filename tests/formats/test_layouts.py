"""Random matrices, written in every layout by the small writers here, and read back."""

import gzip
import io
import random
import struct
import warnings

import numpy as np
import pytest

from lpverify import InputError, load_case


def text(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def transposed(H):
    return [list(column) for column in zip(*H, strict=True)]


def supports(H, first=1):
    return [[i + first for i, h in enumerate(row) if h] for row in H]


def padded(lists, filler):
    return [row + [filler] * (max(map(len, lists)) - len(row)) for row in lists]


def triplets(H, first=1):
    return [(j + first, i + first, h) for j, row in enumerate(H) for i, h in enumerate(row) if h]


def alist(H, filler=None, first=1):
    halves = [supports(transposed(H), first), supports(H, first)]
    weights = [list(map(len, half)) for half in halves]
    halves = halves if filler is None else [padded(half, filler) for half in halves]
    return text([map(len, halves), map(max, weights), *weights, *halves[0], *halves[1]])


def davey(H, q):
    halves = [
        [[x for i, h in enumerate(row, 1) if h for x in (i, h)] for row in M] for M in (transposed(H), H)
    ]
    weights = [[len(row) // 2 for row in half] for half in halves]
    return text([(*map(len, halves), q), map(max, weights), *weights, *halves[0], *halves[1]])


def pchk(H):
    body = [x for j, row in enumerate(supports(H), 1) for x in (-j, *row)]
    return struct.pack(f"<{len(body) + 4}i", 0x5080, len(H), len(H[0]), *body, 0)


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def octave(H, kind, body, extra=""):
    shape = f"# rows: {len(H)}\n# columns: {len(H[0])}"
    return f"# Created by Octave\n# name: H\n# type: {kind}\n{extra}{shape}\n{body}\n"


def labelled(H, separator):
    return text([["", *range(len(H[0]))], *([j, *row] for j, row in enumerate(H))], separator)


def market(H, form, size, body):
    return f"%%MatrixMarket matrix {form} integer general\n" + text([[len(H), len(H[0]), *size], *body])


# The suffix, the writer, and the options that are sure to give H back.
INDICES, TRIPLETS, BITS = {"layout": "indices"}, {"layout": "triplets"}, {"entries": "bits"}
ANY_RING = {
    "dense": ("txt", text, {}),
    "csv": ("csv", lambda H: text(H, ","), {}),
    "sized": ("txt", lambda H: text([[len(H), len(H[0])], *H]), {}),
    "python": ("txt", str, {}),
    "numpy": ("txt", lambda H: repr(np.array(H)), {}),
    "floats": ("txt", lambda H: saved(np.savetxt, H), {}),
    "labelled csv": ("csv", lambda H: labelled(H, ","), {}),
    "labelled tsv": ("tsv", lambda H: labelled(H, "\t"), {}),
    "numbered columns": ("csv", lambda H: text([range(len(H[0])), *H], ","), None),
    "numbered rows": ("csv", lambda H: text([[j, *row] for j, row in enumerate(H)], ","), None),
    "npy": ("npy", lambda H: saved(np.save, np.array(H)), {}),
    "npz": ("npz", lambda H: saved(np.savez_compressed, H=np.asfortranarray(H, dtype=float)), {}),
    "octave": ("mat", lambda H: octave(H, "matrix", text(H)), {}),
    "octave sparse": (
        "txt",
        lambda H: octave(H, "sparse matrix", text(triplets(H)), f"# nnz: {len(triplets(H))}\n"),
        {},
    ),
    "market": ("mtx", lambda H: market(H, "coordinate", [len(triplets(H))], triplets(H)), BITS),
    "market array": ("mtx", lambda H: market(H, "array", [], [[h] for c in transposed(H) for h in c]), BITS),
    "triplets from 1": ("txt", lambda H: text(triplets(H)), TRIPLETS),
    "triplets from 0": ("csv", lambda H: text(triplets(H, 0), ","), TRIPLETS),
    "sized triplets": (
        "txt",
        lambda H: text([(len(H), len(H[0]), len(triplets(H))), *triplets(H)]),
        TRIPLETS,
    ),
    "named triplets": (
        "csv",
        lambda H: text([("col", "row", "value"), *triplets(transposed(H))], ","),
        TRIPLETS,
    ),
}
BINARY = {
    "packed": ("txt", lambda H: text(H, ""), {}),
    "alist": ("alist", alist, {}),
    "unnamed alist": ("txt", alist, {}),
    "alist with zeros": ("txt", lambda H: alist(H, 0), {}),
    "alist with ones": ("alist", lambda H: alist(H, 1), {}),
    "alist from 0": ("alist", lambda H: alist(H, -1, 0), {}),
    "rows first": ("alist", lambda H: alist(transposed(H), 0), {"layout": "rows-first"}),
    "pchk": ("pchk", pchk, {}),
    "indices from 1": ("txt", lambda H: text(supports(H)), INDICES),
    "indices from 0": ("txt", lambda H: text(supports(H, 0)), INDICES),
    "indices with zeros": ("txt", lambda H: text(padded(supports(H), 0)), INDICES),
    "indices with -1": ("csv", lambda H: text(padded(supports(H, 0), -1), ","), INDICES),
    "lists of indices": ("json", lambda H: str(supports(H, 0)), INDICES),
    "labelled indices": ("txt", lambda H: text([f"{j}:", *row] for j, row in enumerate(supports(H, 0))), {}),
    "pairs": ("txt", lambda H: text(t[:2] for t in triplets(H)), TRIPLETS),
    "generator": ("txt", None, None),
}


def random_matrix(rng, q):
    """Wider than tall, with no empty column, and three nonzeros or more in each row."""
    m = rng.randint(3, 6)
    n = rng.randint(m + 1, 12)
    H = [[rng.randrange(q) if rng.random() < 0.5 else 0 for _ in range(n)] for _ in range(m)]
    places = [(rng.randrange(m), i) for i in range(n)] + [
        (j, i) for j in range(m) for i in rng.sample(range(n), 3)
    ]
    for j, i in places:
        H[j][i] = rng.randrange(1, q)
    return H


def outcome(path, **options):
    """H and whether there was a warning, or None for a refusal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return load_case(path, **options).code.dense(), bool(caught)
        except InputError:
            return None


def assert_right_or_flagged(tmp_path, rng, suffix, content, H, ring, options):
    content = content if isinstance(content, bytes) else content.encode()
    path = tmp_path / f"h.{suffix}"
    if rng.random() < 0.3:
        path, content = tmp_path / f"h.{suffix}.gz", gzip.compress(content)
    path.write_bytes(content)
    for bare in ({}, {"ring": ring}):
        read = outcome(path, **bare)
        assert read is None or read[0] == H or read[1], content
    if options is not None:
        read = outcome(path, ring=ring, **options)
        assert read is not None and read[0] == H, content


RINGS = {"GF(2)": 2, "GF(3)": 3, "Z4": 4, "GF(4)": 4, "GF(7)": 7, "GF(16)": 16}


@pytest.mark.parametrize("layout", ANY_RING)
def test_a_matrix_over_any_ring_comes_back_right_or_refused_or_with_a_warning(tmp_path, layout):
    rng = random.Random(layout)
    suffix, write, options = ANY_RING[layout]
    for ring, q in list(RINGS.items()) * 8:
        H = random_matrix(rng, q)
        assert_right_or_flagged(tmp_path, rng, suffix, write(H), H, ring, options)


@pytest.mark.parametrize("layout", BINARY)
def test_a_binary_matrix_comes_back_right_or_refused_or_with_a_warning(tmp_path, layout):
    rng = random.Random(layout)
    suffix, write, options = BINARY[layout]
    for _ in range(40):
        H = random_matrix(rng, 2)
        if layout == "generator":  # only its heading tells it from H
            A = transposed(H)
            content = "Generator matrix:\n" + text(
                [int(i == k) for i in range(len(A))] + a for k, a in enumerate(A)
            )
            H = [row + [int(i == j) for i in range(len(H))] for j, row in enumerate(H)]
            assert_right_or_flagged(tmp_path, rng, suffix, content, H, "GF(2)", {"layout": "generator"})
        else:
            assert_right_or_flagged(tmp_path, rng, suffix, write(H), H, "GF(2)", options)


def test_a_non_binary_alist_comes_back_right_or_refused(tmp_path):
    rng = random.Random(0)
    for ring, q in list(RINGS.items())[1:] * 8:
        H = random_matrix(rng, q)
        assert_right_or_flagged(tmp_path, rng, "alist", davey(H, q), H, ring, BITS)


@pytest.mark.parametrize("form", ["bare", "dashes", "csv", "npy", "header", "unnamed header", "full"])
def test_a_quasi_cyclic_table_comes_back_right_or_refused_or_with_a_warning(tmp_path, form):
    rng = random.Random(form)
    for _ in range(40):
        m, n, size = rng.randint(1, 4), rng.randint(2, 7), rng.randint(3, 9)
        table = [[rng.randrange(0 if form == "full" else -1, size) for _ in range(n)] for _ in range(m)]
        table[0][0] = size - 1 if form == "full" else -1  # a table of 0 and 1 alone is a matrix too
        zero, identity = np.zeros((size, size), int), np.eye(size, dtype=int)
        H = np.block(
            [[zero if s < 0 else np.roll(identity, s, axis=1) for s in row] for row in table]
        ).tolist()
        suffix, content, options = {
            "dashes": ("txt", text(table).replace("-1", "-"), {"lift": size}),
            "csv": ("csv", text(table, ","), {"lift": size}),
            "npy": ("npy", saved(np.save, np.array(table)), {"lift": size}),
            "header": ("qc", text([(n, m, size), *table]), {}),
            "unnamed header": ("txt", text([(n, m, size), *table]), {"lift": size}),
        }.get(form, ("txt", text(table), {"lift": size}))
        assert_right_or_flagged(tmp_path, rng, suffix, content, H, "GF(2)", options)
