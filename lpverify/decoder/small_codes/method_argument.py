"""The argument `method`. Plain decoding reads it too, so this module imports no method."""

from typing import Literal, get_args

from lpverify.errors import InputError

Method = Literal["auto", "tree", "words", "trellis"]
METHODS: tuple[Method, ...] = get_args(Method)


def require_method(method: str, checkpoint: object) -> None:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; use {', '.join(METHODS)}")
    if checkpoint is not None and method in ("words", "trellis"):
        raise InputError(f"--checkpoint saves a tree, and --method {method} grows none")
