"""A code or a polyhedron, however it is given."""

import warnings
from functools import partial
from pathlib import Path

from lpverify.api.cases import File
from lpverify.api.model import Model, system_of
from lpverify.comparison.inputs import read_input
from lpverify.comparison.matching import Input
from lpverify.formats.cases.case_file import Case, load_case
from lpverify.limits import Limits


def as_input(source: Case | Model | File, limits: Limits) -> Input:
    if isinstance(source, Case | Model):
        return Input(source.name, source.code if isinstance(source, Case) else system_of(source))
    result, messages = read_input(Path(source), partial(load_case, limits=limits))
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return result
